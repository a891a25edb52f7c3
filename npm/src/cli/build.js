// `polylisp build` and `polylisp check`. They write what the native ones write.

import { existsSync } from "node:fs";
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { isError } from "../compiler/errors.js";
import { languageOf, languages, once, portable } from "../languages.js";
import { isRelative } from "../program.js";
import { isFolder, isStream, sourcesIn, writeAll } from "./files.js";
import { Refusal } from "./refusal.js";

/**
 * @typedef {import("../index.js").Diagnostic} Diagnostic
 * @typedef {import("../program.js").Dependency} Dependency
 * @typedef {import("../program.js").Outline} Outline
 *
 * @typedef {object} Options
 * @property {import("../index.js").Settings} settings
 * @property {string} [lang]
 * @property {string} [format]
 * @property {string} [out]
 * @property {boolean} hasMaps
 * @property {boolean} writes
 *
 * @typedef {object} Job
 * @property {string} path Absolute.
 * @property {import("../languages.js").Language} language
 * @property {boolean} [isCompanion] Another file names it with HCL's `compile`, and expects `FILE.js`.
 */

/** @type {Record<string, string>} */
const EXTENSIONS = { esm: "mjs", cjs: "cjs", iife: "js" };

/** @param {string[]} named @param {Options} options */
export function build(named, options) {
  const { out } = options;
  const namesFile = out && (existsSync(out) ? !isFolder(out) : extname(out) && !/[\\/]$/.test(out));
  if (namesFile && (named.length > 1 || isFolder(named[0]))) {
    throw new Refusal("several sources need a folder as their output; end its name with a `/`", 2);
  }
  const jobs = named.flatMap((path) => jobsFor(path, options.lang));
  const root = commonFolder(named.map((path) => (isFolder(path) ? resolve(path) : dirname(resolve(path)))));
  let project = new Project(jobs, root, namesFile ? out : undefined, options);
  // An import from outside the sources' folder moves the root of the mirror up.
  const wider = commonFolder([root, ...project.results.map(({ job }) => dirname(job.path))]);
  if (out && !namesFile && wider !== root) project = new Project(jobs, wider, undefined, options);

  const diagnostics = project.diagnostics().filter((it) => !options.writes || isError(it));
  for (const { report } of diagnostics) console.error(report.replaceAll(` ${process.cwd()}${sep}`, " "));
  if (diagnostics.some(isError)) process.exitCode = 1;
  else if (options.writes) project.write();
}

/** @param {string} path @param {string} [lang] @returns {Job[]} */
function jobsFor(path, lang) {
  if (isFolder(path)) {
    const sources = sourcesIn(path);
    if (sources.length === 0) throw new Refusal(`${path} holds no source files`);
    return sources.flatMap((source) => jobsFor(source));
  }
  if (!existsSync(path)) throw new Refusal(`cannot read ${path}: no such file or directory`);
  const language = lang ? languages().find(({ name }) => name === lang) : languageOf(path);
  if (!language) throw new Refusal(`the extension of ${path} names no language: give one with --lang`);
  return [{ path: resolve(path), language }];
}

/** @param {string[]} folders */
function commonFolder(folders) {
  return folders.reduce((common, folder) => {
    const isOutside = (way = relative(common, folder)) => way.split(sep)[0] === ".." || isAbsolute(way);
    while (isOutside() && dirname(common) !== common) common = dirname(common);
    return common;
  });
}

/** The file that a job names, if it names a file. @param {Job} job @param {Dependency} dependency */
const fileOf = (job, { specifier }) => (isRelative(specifier) ? resolve(dirname(job.path), specifier) : "");

/** @param {string} from A file. @param {string} to */
const wayBetween = (from, to) => portable(relative(dirname(from), to));

/** @param {string} path */
const asUrl = (path) => path.split("/").map(encodeURIComponent).join("/");

/** The named sources and all that they import, compiled. */
class Project {
  /** @type {{ job: Job, value: any, diagnostics: Diagnostic[] }[]} */
  results = [];

  /** @param {Job[]} jobs @param {string} root @param {string | undefined} file The one output. @param {Options} options */
  constructor(jobs, root, file, options) {
    this.options = options;
    this.root = root;
    this.file = file;
    this.format = options.format ?? (file?.endsWith(".cjs") ? "cjs" : "esm");
    this.isBundled = file !== undefined || this.format === "iife";

    const [pending, seen] = [[...jobs], new Set()];
    for (const job of pending) {
      const key = `${!!job.isCompanion} ${job.path}`;
      if (seen.has(key)) continue;
      seen.add(key);
      let result = this.#compile(job, jobs.length > 1 || job !== jobs[0]);
      const needed = result.value && !this.isBundled ? this.#needed(job, result.value.outline) : [];
      if (pending.length === 1 && needed.length > 0 && job.language.sharesState) result = this.#compile(job, true);
      pending.push(...needed);
      this.results.push({ job, ...result });
    }
  }

  /** @param {Job} job @param {Outline} outline @returns {Job[]} */
  #needed(job, { imports, companions }) {
    return [...imports, ...companions].flatMap((dependency) => {
      const [path, isCompanion] = [fileOf(job, dependency), companions.includes(dependency)];
      const language = languageOf(path) ?? (isCompanion && job.language);
      return language && existsSync(path) ? [{ path, language, isCompanion }] : [];
    });
  }

  /** @param {Job} job @param {boolean} hasCompany */
  #compile(job, hasCompany) {
    const output = this.#outputOf(job);
    const isShared = hasCompany && job.language.sharesState && !this.isBundled;
    const runtime = wayBetween(output, this.#runtimeOf(job.language.name));
    const request = {
      lang: job.language.name,
      path: portable(job.path),
      format: job.isCompanion ? "cjs" : this.format,
      file: basename(output),
      folder: portable(dirname(resolve(output))),
      bundle: this.isBundled,
      extension: EXTENSIONS[this.format],
      linkage: isShared ? "file" : "inline",
      runtime: isRelative(runtime) ? runtime : `./${runtime}`,
    };
    const settings = { ...this.options.settings, filename: job.path };
    const result = once(settings, (session) => session.attempt("compile", request));
    if (result.value && !isShared) result.value.helpers = [];
    return result;
  }

  /** @param {Job} job */
  #outputOf({ path, isCompanion }) {
    const { out } = this.options;
    const place = out ? join(out, relative(this.root, path)) : path;
    const stem = place.slice(0, place.length - extname(place).length);
    return this.file ?? `${stem}.${isCompanion ? "js" : EXTENSIONS[this.format]}`;
  }

  /** @param {string} lang */
  #runtimeOf(lang) {
    return join(this.options.out ?? this.root, `polylisp-${lang}.${EXTENSIONS[this.format]}`);
  }

  /** Each file's own, and those of imports that fail. @returns {Diagnostic[]} */
  diagnostics() {
    const exported = new Map(this.results.map(({ job, value }) => [job.path, value?.outline.exports]));
    return this.results.flatMap(({ job, value, diagnostics }) => {
      /** @type {Dependency[]} */
      const imports = value?.outline.imports ?? [];
      const problems = imports.flatMap((dependency) => {
        const [path, { specifier, at, names }] = [fileOf(job, dependency), dependency];
        if (languageOf(path) && !existsSync(path)) return [{ at, message: `cannot read ${specifier}: no such file` }];
        const missing = names.filter(({ name }) => exported.get(path)?.includes(name) === false);
        return missing.map(({ name, at }) => ({ at, message: `${specifier} does not export \`${name}\`` }));
      });
      // As the first source of a new compiler, the file has the spans that it had before.
      const report = (/** @type {object} */ problem) =>
        once({}, (session) => session.command("report", { ...problem, path: portable(job.path) }));
      return [...diagnostics, ...problems.map(report)];
    });
  }

  write() {
    /** @type {[string, string][]} */
    const files = [];
    /** @type {Record<string, Set<string>>} */
    const shared = {};
    const inputs = [];
    for (const { job, value } of this.results) {
      const output = this.#outputOf(job);
      let { code } = value;
      if (this.options.hasMaps && !isStream(output)) {
        const map = JSON.parse(value.map);
        map.sources = map.sources.map((/** @type {string} */ source) => asUrl(wayBetween(output, source)));
        files.push([`${output}.map`, `${JSON.stringify(map)}\n`]);
        code += `//# sourceMappingURL=${asUrl(basename(output))}.map\n`;
      }
      files.push([output, code]);
      for (const helper of value.helpers) (shared[job.language.name] ??= new Set()).add(helper);
      inputs.push(...value.inputs, ...value.outline.imports.map((/** @type {Dependency} */ it) => fileOf(job, it)));
      if (value.needsCompiler) console.error(`note: ${output} compiles code as it runs, so it needs this package`);
    }
    for (const [lang, helpers] of Object.entries(shared)) {
      const request = { lang, helpers: [...helpers].sort(), format: this.format };
      files.push([this.#runtimeOf(lang), once({}, (session) => session.command("runtime", request))]);
    }
    writeAll(files, inputs);
  }
}
