// Usage: node typist.js POLYLISP FILE LINE
// Opens FILE in the language server and adds LINE, which has a mistake in it, several times over.
// Prints the median of the milliseconds from sending a change to having its diagnostics.

import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const CHANGES = 9;
const [binary, file, mistake] = process.argv.slice(2);
const [uri, text] = [pathToFileURL(file).href, readFileSync(file, "utf8")];
const server = spawn(binary, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });

/** @param {string} method @param {unknown} params @param {number} [id] */
function send(method, params, id) {
  const body = JSON.stringify({ jsonrpc: "2.0", id, method, params });
  server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
}

async function* messages() {
  let pending = Buffer.alloc(0);
  for await (const chunk of server.stdout) {
    pending = Buffer.concat([pending, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(pending.toString("latin1", 0, 64))); ) {
      const end = header[0].length + Number(header[1]);
      if (pending.length < end) break;
      yield JSON.parse(pending.toString("utf8", header[0].length, end));
      pending = pending.subarray(end);
    }
  }
}

const incoming = messages();

/** @param {number} version @returns {Promise<unknown[]>} */
async function diagnostics(version) {
  for (;;) {
    const { value, done } = await incoming.next();
    if (done) throw new Error("the server has ended");
    if (value.params?.version === version) return value.params.diagnostics;
  }
}

send("initialize", { capabilities: {} }, 1);
send("textDocument/didOpen", { textDocument: { uri, languageId: "", version: 0, text } });
if ((await diagnostics(0)).length > 0) throw new Error(`${file} has mistakes of its own`);
const times = [];
for (let version = 1; version <= CHANGES; version++) {
  const start = performance.now();
  send("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ text: text + mistake + " ".repeat(version) }] });
  if ((await diagnostics(version)).length === 0) throw new Error("the mistake was not found");
  times.push(performance.now() - start);
}
server.stdin.end();
console.log(times.sort((a, b) => a - b)[CHANGES >> 1]);
