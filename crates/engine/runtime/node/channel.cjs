// The blocking socket to the compiler. A frame is one line, and its first letter says what it is.
//
// From the compiler: M a message, A the answer to a request, R the end of a rewind.
// To the compiler: H the version, Q a request, V a reply, F a fatal error, N a promise that will
// never settle, W one that cannot be waited for here, I a rewind after Ctrl-C, T one after a
// macro's time ran out.
"use strict";
const { readSync, writeSync } = require("node:fs");

const CHANNEL = 3;
const NEWLINE = 10;
const chunk = Buffer.allocUnsafeSlow(1 << 16);
let start = 0;
let end = 0;

/**
 * Writes all of the data, even if the descriptor takes it in pieces or is not blocking.
 * @param {number} fd @param {string | Buffer} data
 */
function writeAll(fd, data) {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code !== "EAGAIN" && code !== "EINTR") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function fill() {
  try {
    const count = readSync(CHANNEL, chunk, 0, chunk.length, null);
    if (count === 0) process.exit(1);
    start = 0;
    end = count;
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EINTR") throw error;
  }
}

function read() {
  const pieces = [];
  for (;;) {
    const found = chunk.subarray(0, end).indexOf(NEWLINE, start);
    if (found >= 0) {
      const last = chunk.subarray(start, found);
      start = found + 1;
      return (pieces.length > 0 ? Buffer.concat([...pieces, last]) : last).toString();
    }
    if (start < end) pieces.push(Buffer.from(chunk.subarray(start, end)));
    start = end;
    fill();
  }
}

/** @param {string} frame */
const write = (frame) => writeAll(CHANNEL, frame + "\n");

exports.read = read;
exports.write = write;
exports.writeAll = writeAll;
