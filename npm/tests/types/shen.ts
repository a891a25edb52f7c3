import shen, { backend, frontend, kernel, type Environment } from "polylisp/shen";

const $: Environment = await shen({ homeDirectory: "lib/", stoutput: { write() {}, close() {} } });
const name: symbol = $.define("twice", (n: number) => 2 * n);
const value: unknown = await $.caller($.nameOf(name))(4);
if ($.isNumber(value)) value.toFixed();
$.asCons(await $.exec("[1]")).head;
$.inline("not", "JsBool", ["JsBool"], (argument) => ({ type: "UnaryExpression", operator: "!", argument }));
(await frontend(kernel(backend()))).evalKl([$.s`+`, 1, 2]);

// @ts-expect-error The backend alone does not read Shen.
backend().exec("1");
