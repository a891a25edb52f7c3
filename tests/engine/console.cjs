// Values of every kind, as `console` shows them.
/* eslint no-sparse-arrays: "off" */
const { inspect, format } = require("util");
const show = console.log;
const stackless = (error) => Object.assign(error, { stack: "" });

show(1, -0, 1e21, NaN, 10n, true, null, undefined, Symbol("s"), "text");
show([-0, "it's", `"both" 'kinds'`, "`all` \"three\" 'kinds'", "tab\there\0\x7f\x9f", "\ud800", "é😀"]);
show([], {}, [[]], [{}], [[[[1]]]], { a: { b: { c: { d: 1 } } } }, { a: { b: { c: {} } } });
show([1, , , 4], new Array(5), [, "x"], Object.assign([1], { key: 2, "-1": 3 }));
show({ "a-b": 1, $c: 2, _d: 3, 4: 5, [Symbol("e")]: 6, ["__proto__"]: 7, "": 8, é: 9 });
show(new Map(), new Set(), new Map([[{ k: 1 }, [2]], ["s", new Set([1, "t"])]]));
show(new WeakMap(), new WeakSet(), new WeakRef(show.name ? {} : {}).constructor.name);
show(new Date(0), new Date(NaN), /a\/b/gi, Object.assign(/x/, { more: 1 }), [new Date(1e12)]);
show(new Number(-0), new String("ab"), new Boolean(true), Object(1n), Object(Symbol("b")));
show(function named() {}, () => {}, async function wait() {}, function* count() {}, async function* both() {});
show(class {}, class Base {}, class Child extends Map {}, Object.assign(() => {}, { key: 1 }), Math.max);
class Point { x = 1; y = 2; #hidden = 3; get sum() { return this.#hidden; } }
class Stack extends Array {}
class Table extends Map {}
class Tagged { get [Symbol.toStringTag]() { return "tag"; } }
show(new Point(), Stack.of(1, 2), new Table([[1, 2]]), new Tagged(), { [Symbol.toStringTag]: "own" });
show({ a: { b: { point: new Point(), map: new Map([[1, 2]]), list: [1], bare: Object.create(null), f() {} } } });
show(Object.create(null), Object.assign(Object.create(null), { a: 1 }), Object.create({ a: 1 }), Object.create(Object.create(null)));
show(Point.prototype, Math, JSON, Object.setPrototypeOf([1], null));
show({ get a() { return 1; }, set b(_) {}, get c() { return 1; }, set c(_) {} });
show(inspect({ get a() { return 1; }, get b() { return { c: 2 }; }, get d() { throw new Error("no"); } }, { getters: true }));
show(new Uint8Array(3), new Float64Array([1.5, -0]), new BigInt64Array(1), new Int16Array(0), new Uint8Array(120));
show(new ArrayBuffer(2), new DataView(new ArrayBuffer(1)), Buffer.from("hé"), Buffer.alloc(60));
show(Promise.resolve(4), new Promise(() => {}), (function () { return arguments; })(1, 2));
const rejected = Promise.reject(3);
rejected.catch(() => {});
show(rejected, new Proxy({ a: 1 }, { get: () => undefined }), (function* () {})());

const ring = { name: "ring", items: [] };
ring.items.push(ring, { ring, self: ring.items });
show(ring);
const shared = { x: 1 };
show([shared, shared]);

class Overdrawn extends Error {}
class LimitError extends RangeError {}
show(stackless(new Error("plain")), stackless(new TypeError()), [stackless(new Overdrawn("sub"))], stackless(new LimitError("sub")));
show(stackless(Object.assign(new Error("coded"), { code: 7 })), stackless(new Error("outer", { cause: "why" })));
show(stackless(new AggregateError([stackless(new Error("one"))], "many")), stackless(Object.assign(new Error("m"), { name: "Named" })));
show(inspect(new RangeError("first line")).split("\n")[0], inspect(new Overdrawn("sub")).split("\n")[0]);

show(Array.from({ length: 120 }, (_, index) => index * 37));
show(Array.from({ length: 30 }, (_, index) => "word".repeat(index % 3)));
show(["日本", "語", "a", "bb", "😀", "c", "dd", "e\u0301"]);
show({ long: "x".repeat(90), lines: "one\n".repeat(30), short: "a\nb" });
show(inspect("y".repeat(10005)).slice(-40), new Set(Array(102).keys()).size, inspect(new Set(Array(5).keys()), { maxArrayLength: 2 }));
show({ [inspect.custom]: (depth, options) => `custom ${depth} ${options.stylize("x", "number")}` }, [{ [inspect.custom]: () => ({ b: 1 }) }]);

const nested = { b: [1, [2, [3, [4]]]], a: { text: "t", none: null, when: new Date(0), f() {} } };
for (const options of [{ depth: null }, { depth: 0 }, { depth: -1 }, { colors: true }, { compact: false }, { compact: true }, { compact: true, breakLength: 30 }, { compact: 1 }, { sorted: true }, { breakLength: Infinity }, { breakLength: 20 }, { maxArrayLength: 1 }, { maxStringLength: 0 }, { showHidden: true, depth: 1 }]) {
  show(inspect(nested, options));
}
show(inspect(nested, false, 0), inspect([1234567.891234, 1000n], { numericSeparator: true }));

show("%s|%d|%i|%f|%j|%O|%c|%%|%x", "s", "42", 4.7, "1.5e1", { a: [1] }, { b: 2 }, "color: red", "rest", 1);
show("%s %s %s %s %s", -0, 5n, null, { a: { b: 1 } }, { toString: () => "own" });
show("%s %s %s %d %d %i", [1, [2]], new Point(), Symbol("s"), {}, "", Symbol());
show("%s and %s", "one");
show("100%", "%s");
show("%%");
show(format("%j", ring), format(), format(1, "%s", 2), format("%o", [1]));

console.group("group", 1);
show("a\nb", { c: "d".repeat(70), e: "f".repeat(20) });
console.group();
console.info("deeper");
console.groupEnd();
console.groupEnd();
console.count();
console.count();
console.count("other");
console.dir({ a: { b: { c: { d: 1 } } } }, { depth: 0 });
console.table([{ a: 1, b: "x" }, { a: 22, c: [1, 2] }, 5]);
console.table({ row: [1, 2] }, ["1"]);
console.table(new Map([["k", { v: 1 }]]));
console.table("text");
