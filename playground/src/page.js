// Joins the controls, the editors and the workers.

import { SourceEditor, javascriptViewer } from "./editors.js";
import { LANGUAGES } from "./languages.js";
import { fromFragment, toFragment } from "./link.js";
import { Output } from "./output.js";
import { LiveCompiler, loadWorkers } from "./workers.js";

/** @typedef {import("../../npm/src/index.js").Diagnostic} Diagnostic */

/** How long typing must pause before the source is compiled, in milliseconds. */
const PAUSE = 120;

/** @param {string} id @returns {HTMLInputElement} */
const control = (id) => /** @type {any} */ (document.getElementById(id));

const output = new Output(control("output"));
const showCode = javascriptViewer(control("javascript"));
const editor = new SourceEditor(control("source"), { onChange, onRun: run });
const workers = loadWorkers();
const compiler = workers.then((start) => new LiveCompiler(start, showCompiled));
compiler.catch((error) => output.write(`The compiler did not load: ${error.message}\n`, "error"));

let language = LANGUAGES[0];
/** The text that each language was left with. @type {Map<string, string>} */
const drafts = new Map();
/** @type {Worker | undefined} */
let running;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let pause;

const program = () => ({ lang: language.name, path: `main.${language.extension}`, source: editor.text });

/** The name of the example that the editor holds, untouched. */
const example = () => Object.keys(language.examples).find((name) => language.examples[name] === editor.text);

/** @param {typeof language} chosen @param {string} source */
function open(chosen, source) {
  finish("");
  output.clear();
  language = chosen;
  control("language").value = chosen.name;
  const own = Object.assign(new Option("Your program", ""), { hidden: true });
  control("example").replaceChildren(own, ...Object.keys(chosen.examples).map((name) => new Option(name)));
  editor.open(chosen, source);
  onChange();
}

function onChange() {
  control("example").value = example() ?? "";
  clearTimeout(pause);
  pause = setTimeout(() => {
    compile();
    // The address is the only place where the program outlives a reload.
    if (location.hash || !example()) remember();
  }, PAUSE);
}

async function remember() {
  const { lang, source } = program();
  const fragment = await toFragment(lang, source);
  if (source === editor.text) history.replaceState(null, "", fragment);
}

async function compile() {
  (await compiler).compile({ ...program(), hasRuntime: control("runtime").checked });
}

/** @param {import("./workers.js").Compiled} compiled @param {{ source: string }} request */
function showCompiled({ code, diagnostics }, { source }) {
  if (source !== editor.text) return;
  if (code !== undefined) showCode(code);
  control("javascript").classList.toggle("stale", code === undefined);
  showProblems(diagnostics);
}

/** Marks them all, and spells out the first, since a phone cannot hover. @param {Diagnostic[]} diagnostics */
function showProblems(diagnostics) {
  editor.mark(diagnostics);
  const [first] = diagnostics;
  control("problem").hidden = !first;
  if (!first) return;
  const place = first.line === undefined ? "" : `${first.line}:${first.column}: `;
  const textContent = place + [first.message, first.help].filter(Boolean).join("; ");
  Object.assign(control("problem"), { textContent, className: first.severity, onclick: () => editor.goTo(first) });
}

async function run() {
  const start = await workers;
  finish("Running…");
  output.clear();
  show("output");
  const request = program();
  running = start();
  control("stop").disabled = false;
  running.onmessage = ({ data }) => {
    if (typeof data?.text === "string") output.write(data.text, data.style === "note" ? "note" : data.style ? "error" : "");
    else if (data?.failed) {
      output.write(String(data.failed.report), "error");
      finish("Failed");
      if (request.source === editor.text) showProblems([data.failed]);
    } else if (data?.finished) finish(`Finished in ${Math.round(data.finished.time)} ms`);
  };
  running.postMessage({ run: request });
}

/** Ends the program, if one is running. @param {string} status */
function finish(status) {
  if (running) running.onmessage = null;
  running?.terminate();
  running = undefined;
  output.flush();
  control("stop").disabled = true;
  control("status").textContent = status;
}

async function share() {
  await remember();
  try {
    await navigator.clipboard.writeText(location.href);
    control("share").textContent = "Copied";
    setTimeout(() => (control("share").textContent = "Share"), 1500);
  } catch {
    show("output");
    control("status").textContent = "The link is in the address bar";
  }
}

/** A narrow screen has room for one result. @param {string} pane */
function show(pane) {
  document.querySelector("main")?.setAttribute("data-shown", pane);
  for (const tab of document.querySelectorAll("nav button")) {
    tab.setAttribute("aria-pressed", String(tab.getAttribute("data-shows") === pane));
  }
}

/** A program from a link waits for Run, like any other. */
async function followLink() {
  const linked = location.hash ? await fromFragment(location.hash).catch(() => null) : undefined;
  const chosen = LANGUAGES.find(({ name }) => name === linked?.lang);
  if (linked && chosen) return open(chosen, linked.source);
  open(language, Object.values(language.examples)[0]);
  if (linked !== undefined) output.write("This link is damaged or cut short, so here is an example.\n", "note");
}

control("language").append(...LANGUAGES.map(({ title, name }) => new Option(title, name)));
control("language").onchange = () => {
  drafts.set(language.name, editor.text);
  const chosen = LANGUAGES.find(({ name }) => name === control("language").value) ?? language;
  open(chosen, drafts.get(chosen.name) ?? Object.values(chosen.examples)[0]);
};
control("example").onchange = () => open(language, language.examples[control("example").value]);
control("runtime").onchange = compile;
control("run").onclick = run;
control("stop").onclick = () => finish("Stopped");
control("share").onclick = share;
for (const tab of document.querySelectorAll("nav button")) {
  tab.addEventListener("click", () => show(tab.getAttribute("data-shows") ?? ""));
}
addEventListener("hashchange", followLink);
followLink();
