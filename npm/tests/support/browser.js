// Headless Chromium, and a server on loopback for it to visit.

import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";

const PACKAGE = join(import.meta.dirname, "../..");
const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome"];
const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
const TYPES = {
  "": "text/html",
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** Starts the browser that `CHROMIUM` names, or else the first on the PATH. */
export function openBrowser() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error("no Chromium is on the PATH: install one, or set CHROMIUM");
  return chromium.launch({ executablePath, args: QUIET });
}

/**
 * Serves some texts by their paths, the package under `/polylisp/`, and all else from `folder`.
 * @param {Record<string, string>} [texts]
 * @param {{ folder?: string, headers?: Record<string, string> }} [options]
 */
export async function serve(texts = {}, { folder, headers } = {}) {
  function find(path) {
    if (Object.hasOwn(texts, path)) return texts[path];
    const file = path.startsWith("/polylisp/")
      ? join(PACKAGE, path.slice("/polylisp".length))
      : folder && join(folder, path === "/" ? "index.html" : path);
    if (file && statSync(file, { throwIfNoEntry: false })?.isFile()) return readFileSync(file);
  }
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const body = find(pathname) ?? (pathname === "/" ? "<!doctype html><title>test</title>" : undefined);
    const type = TYPES[extname(pathname)] ?? "text/plain";
    const charset = type.startsWith("text/") ? "; charset=utf-8" : "";
    response.writeHead(body === undefined ? 404 : 200, { "content-type": type + charset, ...headers });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
