// The page, its storage and the network.

import { $apply, $callback } from "../calls.js";
import { $run } from "../control.js";
import { $Cons, $array, $boolean, $list, $mismatch, $nameOf, $str, $string, $symbol } from "../data.js";
import { $host } from "../streams.js";

/** @param {string} name @returns {any} */
function $ofPage(name) {
  if (!$host[name]) throw new Error(`\`${name}\` is available only in a page, and not in a worker`);
  return $host[name];
}

/** @param {unknown} url @returns {Promise<any>} */
async function $fetchOk(url) {
  const response = await $host.fetch($string(url));
  if (!response.ok) throw new Error(`cannot fetch ${url}: status ${response.status}`);
  return response;
}

/** @param {unknown} value */
function $asText(value) {
  return typeof value === "string" ? value : $str(value);
}

/** Anything that is already a node is kept. @param {any} tree @returns {any} */
function $buildNode(tree) {
  if (tree instanceof $ofPage("Node")) return tree;
  if (!(tree instanceof $Cons)) return $host.document.createTextNode($asText(tree));
  const element = $host.document.createElement($nameOf($symbol(tree.head)));
  for (const child of $array(tree.tail)) {
    const key = child instanceof $Cons && typeof child.head === "symbol" ? $nameOf(child.head) : "";
    const value = child?.tail?.head;
    if (key.startsWith("@")) element.setAttribute(key.slice(1), value === undefined ? "" : $asText(value));
    else if (key.startsWith("!")) {
      if (typeof value !== "function") throw $mismatch(value, "a function");
      element.addEventListener(key.slice(1), $callback(value));
    } else if (child !== null) element.append($buildNode(child));
  }
  return element;
}

/** Those that give nothing give `[]`. @type {Record<string, (...values: any[]) => any>} */
const $webFunctions = {
  "web.atob": (text) => $host.atob($string(text)),
  "web.btoa": (text) => $host.btoa($string(text)),
  "web.confirm?": (message) => $boolean($ofPage("confirm")($string(message))),
  "web.document": () => $ofPage("document"),
  "web.fetch-json": async (url) => (await $fetchOk(url)).json(),
  "web.fetch-json*": async (urls) => $list(await Promise.all($array(urls).map($webFunctions["web.fetch-json"]))),
  "web.fetch-text": async (url) => (await $fetchOk(url)).text(),
  "web.fetch-text*": async (urls) => $list(await Promise.all($array(urls).map($webFunctions["web.fetch-text"]))),
  "web.navigator": () => $host.navigator,
  "web.self": () => $host.self,
  "web.window": () => $ofPage("window"),
  "web.Worker": () => $host.Worker,
  "dom.append": (parent, child) => parent.append(child),
  "dom.build": $buildNode,
  "dom.onready": (frozen) => {
    const thaw = () => $run($apply, frozen, []);
    if ($ofPage("document").readyState === "loading") $host.document.addEventListener("DOMContentLoaded", thaw);
    else setTimeout(thaw);
  },
  "dom.prepend": (parent, child) => parent.prepend(child),
  "dom.query": (selector) => $ofPage("document").querySelector($string(selector)),
  "dom.query*": (selector) => $list($ofPage("document").querySelectorAll($string(selector))),
  "dom.remove": (node) => node.remove(),
  "dom.replace": (target, child) => target.replaceWith(child),
  "local-storage.clear": () => $ofPage("localStorage").clear(),
  "local-storage.get": (key) => $ofPage("localStorage").getItem($string(key)),
  "local-storage.has?": (key) => $boolean($ofPage("localStorage").getItem($string(key)) !== null),
  "local-storage.remove": (key) => $ofPage("localStorage").removeItem($string(key)),
  "local-storage.set": (key, value) => $ofPage("localStorage").setItem($string(key), $asText(value)) ?? value,
};

/** @param {string} name @param {unknown[]} values The arguments, then the room. */
export function $inBrowser(name, ...values) {
  if (!$host.document && !$host.WorkerGlobalScope) throw new Error(`${name} is available only in a browser`);
  return $webFunctions[name](...values) ?? null;
}
