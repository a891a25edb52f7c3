// The calls of `fs`, `path`, `Buffer` and the text codecs. It runs in an empty folder.
const fs = require("node:fs");
const path = require("path");
const show = console.log;

function failure(call) {
  try {
    call();
  } catch ({ code, message }) {
    return code.startsWith("ERR_") ? code : message;
  }
}

fs.mkdirSync("a/b/c", { recursive: true });
fs.writeFileSync("a/one.txt", "héllo\n");
fs.appendFileSync("a/one.txt", new Uint8Array([65, 66]));
fs.copyFileSync("a/one.txt", "a/b/two.txt");
fs.renameSync("a/b/two.txt", "a/b/three.txt");
show(fs.readFileSync("a/b/three.txt"), fs.readFileSync("a/one.txt", "utf8"), `${fs.readFileSync("a/one.txt")}`);
show(fs.readdirSync("a"), fs.readdirSync("a", { withFileTypes: true }).map((it) => [it.name, it.isDirectory()]));
show(fs.statSync("a/one.txt").size, fs.statSync("a").isFile(), fs.statSync("none", { throwIfNoEntry: false }));
show(fs.existsSync("a"), fs.existsSync("none"), path.basename(fs.realpathSync("a/b/..")));

const fd = fs.openSync("a/one.txt", "r+");
const bytes = new Uint8Array(6);
show(fs.readSync(fd, bytes, 1, 2, null), fs.readSync(fd, bytes, 3, 2, 7), fs.readSync(fd, bytes, { offset: 5 }), bytes);
show(fs.writeSync(fd, "é"), fs.writeSync(fd, bytes, 3, 2, 0), fs.fstatSync(fd).size);
fs.closeSync(fd);
show(fs.readFileSync("a/one.txt", "hex"));
fs.writeSync(1, "direct ");
process.stdout.write(new Uint8Array([111, 107, 10]));

for (const call of [
  () => fs.readFileSync("none"),
  () => fs.readFileSync("a"),
  () => fs.mkdirSync("a"),
  () => fs.rmdirSync("a"),
  () => fs.readdirSync("a/one.txt"),
  () => fs.renameSync("none", "other"),
  () => fs.writeFileSync("a/one.txt", "", { flag: "wx" }),
  () => fs.writeFileSync("x", 5),
  () => fs.readFileSync(),
  () => fs.closeSync(fd),
]) {
  show(failure(call));
}
fs.rmSync("a", { recursive: true });
fs.rmSync("a", { force: true });
show(fs.existsSync("a"));

for (const name of ["", ".", "..", "/", "a/", "/a", "a//b/../c.d.e", "/../x/.rc", "../../a/./b/", "a.", "/a/b//"]) {
  const parts = path.parse(name);
  show(JSON.stringify([path.normalize(name), path.dirname(name), path.basename(name), path.extname(name), parts, path.format(parts)]));
}
show(path.join(), path.join("a", "", "../..", "b"), path.resolve("/a", "b", "/c", "../d/"), path.resolve("x") === `${process.cwd()}/x`);
show(path.relative("/a/b/c", "/a/d"), path.relative("/a", "/a"), path.basename("x/y.js", ".js"), path.posix.sep);

for (const encoding of ["utf8", "latin1", "hex", "base64", "base64url", "utf16le"]) {
  const text = Buffer.from("aé?>>~!").toString(encoding);
  show(JSON.stringify(text), Buffer.from(text, encoding));
}
show(Buffer.concat([Buffer.from([1]), Buffer.alloc(2, 7)]).slice(1), Buffer.byteLength("é"), JSON.stringify(Buffer.from("a")));
const decoder = new TextDecoder();
const encoded = new TextEncoder().encode("\uFEFFa😀\ud800");
show(encoded, Array.from(encoded, (byte) => decoder.decode(Uint8Array.of(byte), { stream: true })));
show(decoder.decode(Uint8Array.of(0xff, 65)), failure(() => new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.of(0xff))));
