// Each write is sent at once, since an endless loop may follow. So their number has a limit.

const left = { writes: 20_000, characters: 500_000 };
const post = postMessage.bind(globalThis);

/** @param {number} stream 1 for standard output, and 2 for standard error. @param {string} text */
export function print(stream, text) {
  if (left.writes === 0) return;
  post({ text: text.slice(0, left.characters), style: stream === 2 ? "error" : "" });
  left.characters -= text.length;
  if (--left.writes > 0 && left.characters > 0) return;
  left.writes = 0;
  post({ text: "\nThe rest of the output is not shown.\n", style: "note" });
}
