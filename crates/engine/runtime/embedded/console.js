// The global `console`.
import { isSandboxed, lazy, native, system } from "./native.js";

let indentation = "";
/** @type {Map<string, number>} */
const counts = new Map();
/** @type {Map<string, number>} */
const timers = new Map();
/** @type {boolean[]} */
const coloured = [];

/** @param {number} fd */
function hasColour(fd) {
  if (isSandboxed || !system().isTerminal(fd)) return false;
  const { NO_COLOR, TERM } = lazy("process").process.env;
  return NO_COLOR === undefined && TERM !== "dumb";
}

/** @param {number} fd @param {unknown[]} values */
function format(fd, values) {
  // Most lines hold only text and numbers, and for those the formatter is never loaded.
  let line = "";
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const isPlain =
      typeof value === "string"
        ? index > 0 || values.length === 1 || !value.includes("%")
        : (typeof value === "boolean" || (typeof value === "number" && !Object.is(value, -0))) &&
          !(coloured[fd] ??= hasColour(fd));
    if (!isPlain) {
      return lazy("format").formatWithOptions(
        { colors: (coloured[fd] ??= hasColour(fd)) },
        ...values,
      );
    }
    line = index === 0 ? `${value}` : `${line} ${value}`;
  }
  return line;
}

/** @param {number} fd @param {unknown[]} values */
function print(fd, values) {
  const text = format(fd, values);
  native.print(
    fd,
    (indentation ? indentation + text.replaceAll("\n", `\n${indentation}`) : text) + "\n",
  );
}

/** @param {unknown[]} labels */
function group(...labels) {
  if (labels.length > 0) print(1, labels);
  indentation += "  ";
}

/** @param {string} label @param {unknown[]} values */
function timeLog(label = "default", ...values) {
  const start = timers.get(`${label}`);
  if (start === undefined) return print(2, [`Warning: No such label '${label}'`]);
  const time = performance.now() - start;
  const shown = time < 1000 ? `${Number(time.toFixed(3))}ms` : `${(time / 1000).toFixed(3)}s`;
  print(1, ["%s: %s", label, shown, ...values]);
}

/** @type {Record<string, (...values: any[]) => void>} */
export const console = {
  log: (...values) => print(1, values),
  info: (...values) => print(1, values),
  debug: (...values) => print(1, values),
  warn: (...values) => print(2, values),
  error: (...values) => print(2, values),
  dir: (value, options) =>
    print(1, [lazy("inspect").inspect(value, { customInspect: false, ...options })]),
  table: (data, columns) => print(1, [lazy("format").table(data, columns) ?? data]),
  trace(...values) {
    const message = format(2, values);
    print(2, [`Trace${message && ": "}${message}\n${lazy("inspect").userFrames(new Error())}`]);
  },
  assert(holds, ...values) {
    if (holds) return;
    const label = typeof values[0] === "string" ? `: ${values.shift()}` : "";
    print(2, [`Assertion failed${label}`, ...values]);
  },
  count(label = "default") {
    counts.set(`${label}`, (counts.get(`${label}`) ?? 0) + 1);
    print(1, [`${label}: ${counts.get(`${label}`)}`]);
  },
  countReset: (label = "default") => void counts.delete(`${label}`),
  group,
  groupCollapsed: group,
  groupEnd: () => void (indentation = indentation.slice(2)),
  time: (label = "default") => void timers.set(`${label}`, performance.now()),
  timeLog,
  timeEnd(label = "default") {
    timeLog(label);
    timers.delete(`${label}`);
  },
  clear: () => void (hasColour(1) && native.print(1, "\x1b[1;1H\x1b[0J")),
};
