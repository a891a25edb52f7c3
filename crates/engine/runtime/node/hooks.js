// Module hooks, which Node runs on a thread of their own. Only the main thread can reach the
// compiler, so they ask it.
import { extname } from "node:path";
import { fileURLToPath } from "node:url";

/** @type {{ port: import("node:worker_threads").MessagePort, extensions: string[], mainUrl?: string }} */
let setup;
/** @type {Map<string, { resolve: Function, reject: Function }[]>} */
const waiting = new Map();

/** @param {typeof setup} data */
export function initialize(data) {
  setup = data;
  setup.port.on("message", ({ path, loaded, error }) => {
    const asker = waiting.get(path)?.shift();
    if (loaded) asker?.resolve(loaded);
    else asker?.reject(new Error(error));
  });
}

/** @type {import("node:module").ResolveHook} */
export function resolve(url, context, next) {
  return url === setup.mainUrl ? { url, shortCircuit: true } : next(url, context);
}

/** @type {import("node:module").LoadHook} */
export function load(url, context, next) {
  const path = url.startsWith("file:") ? fileURLToPath(url) : "";
  const isOurs = url === setup.mainUrl || setup.extensions.includes(extname(path).toLowerCase());
  if (!isOurs || context.importAttributes?.type) return next(url, context);
  return new Promise((resolve, reject) => {
    waiting.set(path, [...(waiting.get(path) ?? []), { resolve, reject }]);
    setup.port.postMessage(path);
  });
}
