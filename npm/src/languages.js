import { Session } from "./compiler/whole.js";

/** @typedef {{ name: string, title: string, extensions: string[], sharesState: boolean }} Language */

/** @type {Language[] | undefined} */
let all;

/** @returns {Language[]} */
export function languages() {
  return (all ??= /** @type {Language[]} */ (once({}, (session) => session.command("languages"))));
}

/** The language that a file's extension names, in upper or lower case. @param {string} path */
export function languageOf(path) {
  const extension = /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? "";
  return languages().find((language) => language.extensions.includes(extension));
}

/**
 * The language and the file name that a caller's options mean.
 * @param {{ lang?: string, filename?: string }} options
 */
export function identify({ lang, filename }) {
  const language =
    lang === undefined ? languageOf(filename ?? "") : languages().find(({ name }) => name === lang);
  if (language) return { language, path: portable(filename ?? `input.${language.extensions[0]}`) };
  const names = languages().map(({ name }) => name);
  const problem = lang === undefined ? "the file name gives no language" : `there is no language "${lang}"`;
  throw new TypeError(`${problem}: lang must be one of ${names.join(", ")}`);
}

/** The compiler knows only `/` as a separator. @param {string} path */
export function portable(path) {
  return globalThis.process?.platform === "win32" ? path.replaceAll("\\", "/") : path;
}

/**
 * Uses a compiler that is freed afterwards.
 * @template T
 * @param {import("./compiler/session.js").SessionOptions} options @param {(session: Session) => T} use
 */
export function once(options, use) {
  const session = new Session(options);
  try {
    return use(session);
  } finally {
    session.close();
  }
}
