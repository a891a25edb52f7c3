// The threads on which programs are compiled and run. Compiling runs macros, so it is as little
// trusted as running.

/** A worker from a `data:` URL has no origin, so it cannot reach the site's storage. */
const BOOT = `data:text/javascript,${encodeURIComponent(
  "onmessage = ({ data }) => { onmessage = null; self.polylispBinary = data.binary; (0, eval)(data.code); };",
)}`;

/** How long a compilation may take, in milliseconds. */
const COMPILE_TIME = 5000;

/** @param {string} path */
async function download(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`cannot fetch ${path}: status ${response.status}`);
  return response;
}

/** Fetches the compiler. @returns {Promise<() => Worker>} Starts a worker that has it. */
export async function loadWorkers() {
  const [code, binary] = await Promise.all([
    download("worker.js").then((response) => response.text()),
    download("polylisp.wasm").then((response) => response.arrayBuffer()),
  ]);
  return () => {
    const worker = new Worker(BOOT);
    worker.postMessage({ code, binary });
    return worker;
  };
}

/** @typedef {{ code?: string, diagnostics: import("../../npm/src/index.js").Diagnostic[] }} Compiled */

/** Compiles the latest request, and never keeps more than that one waiting. */
export class LiveCompiler {
  #start;
  #onResult;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {object | undefined} */
  #waiting;
  /** Set while the worker is busy. @type {ReturnType<typeof setTimeout> | undefined} */
  #deadline;

  /** @param {() => Worker} start @param {(result: Compiled, request: any) => void} onResult */
  constructor(start, onResult) {
    this.#start = start;
    this.#onResult = onResult;
  }

  /** @param {object} request */
  compile(request) {
    if (this.#deadline !== undefined) return void (this.#waiting = request);
    const worker = (this.#worker ??= this.#start());
    /** @param {Compiled} result */
    const finish = (result) => {
      const next = this.#waiting;
      clearTimeout(this.#deadline);
      this.#deadline = this.#waiting = worker.onmessage = /** @type {any} */ (undefined);
      if (next) this.compile(next);
      else this.#onResult(result, request);
    };
    this.#deadline = setTimeout(() => {
      worker.terminate();
      this.#worker = undefined;
      const message = "compiling did not finish in time: a macro may be in an endless loop";
      finish({ diagnostics: [{ severity: "error", message, notes: [], report: message }] });
    }, COMPILE_TIME);
    worker.onmessage = ({ data }) => data?.compiled && finish(data.compiled);
    worker.postMessage({ compile: request });
  }
}
