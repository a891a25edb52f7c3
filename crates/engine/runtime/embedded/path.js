// `node:path`, for POSIX.
import { system } from "./native.js";

export const sep = "/";
export const delimiter = ":";

/** @param {unknown} path */
function checked(path) {
  if (typeof path === "string") return path;
  const error = new TypeError('The "path" argument must be of type string');
  throw Object.assign(error, { code: "ERR_INVALID_ARG_TYPE" });
}

/** The names in a path, without `.` and with each `..` applied that can be. @param {string} path */
function segments(path) {
  /** @type {string[]} */
  const names = [];
  for (const name of path.split("/")) {
    if (name === "" || name === ".") continue;
    if (name === ".." && names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (name !== ".." || !isAbsolute(path)) names.push(name);
  }
  return names;
}

/** @param {string} path */
export const isAbsolute = (path) => checked(path).startsWith("/");

/** @param {string} path */
export function normalize(path) {
  const body = segments(checked(path)).join("/");
  if (isAbsolute(path) && body === "") return "/";
  return (isAbsolute(path) ? "/" : "") + (body || ".") + (path.endsWith("/") ? "/" : "");
}

/** @param {string[]} paths */
export const join = (...paths) => normalize(paths.filter(checked).join("/"));

/** @param {string[]} paths */
export function resolve(...paths) {
  const start = paths.findLastIndex(isAbsolute);
  const parts = start < 0 ? [system().locate("getcwd", ""), ...paths] : paths.slice(start);
  return "/" + segments(parts.join("/")).join("/");
}

/** @param {string} from @param {string} to */
export function relative(from, to) {
  const [here, there] = [segments(resolve(from)), segments(resolve(to))];
  let shared = 0;
  while (shared < here.length && here[shared] === there[shared]) shared++;
  return [...here.slice(shared).fill(".."), ...there.slice(shared)].join("/");
}

/** What comes before the last name, and that name. @param {string} path */
function split(path) {
  let end = checked(path).length;
  while (end > 0 && path[end - 1] === "/") end--;
  const start = end === 0 ? 0 : path.lastIndexOf("/", end - 1) + 1;
  return [path.slice(0, Math.max(0, start - 1)), path.slice(start, end)];
}

/** @param {string} path */
export const dirname = (path) => split(path)[0] || (isAbsolute(path) ? "/" : ".");

/** @param {string} path @param {string} [suffix] */
export function basename(path, suffix) {
  const name = split(path)[1];
  if (suffix && path === suffix) return "";
  return suffix && name !== suffix && name.endsWith(suffix) ? name.slice(0, -suffix.length) : name;
}

/** @param {string} path */
export function extname(path) {
  const name = basename(path);
  const dot = name.lastIndexOf(".");
  return dot > 0 && name !== ".." ? name.slice(dot) : "";
}

/** @param {string} path */
export function parse(path) {
  const [folder, base] = split(path);
  const root = isAbsolute(path) ? "/" : "";
  const ext = extname(base);
  return { root, dir: folder || root, base, ext, name: base.slice(0, base.length - ext.length) };
}

/** @param {Partial<ReturnType<typeof parse>>} parts */
export function format({ root = "", dir = "", base = "", name = "", ext = "" }) {
  const folder = dir || root;
  const file = base || name + (ext && !ext.startsWith(".") ? "." : "") + ext;
  return folder === "" || folder === root ? folder + file : `${folder}/${file}`;
}
