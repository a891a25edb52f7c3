//! Objects, modules, timers, conversions and the engine's globals.

use polylisp_ir::Expr;

use crate::operation::Code::{self, Global, Helper, Named, Other1, Special};
use crate::operation::{Primitive, table};

const GLOBAL: Code = Named("$globalObject");
const BROWSER: Code = Named("$onlyInBrowser");

/// Those that give an outcome wait for a promise that they would return.
pub const FUNCTIONS: &[Primitive] = table! {
    "js.get"("Object Key") -> Outcome = Helper("$getMember"), "A property. A method keeps the object as its `this`.";
    "js.set"("Object Key Value") -> Outcome = Helper("$setProperty"), "Assigns a property, and gives the value.";
    "js.obj"("List") -> Value = Helper("$makeObject"), "An object, from a list of keys and values in turn.";
    "js.new"("Class List") -> Outcome = Helper("$construct"), "A new instance, from a list of arguments.";
    "js.get-macro"("Form") -> Value = Helper("$getMacro"), "Expands `(. Object Key...)` to calls of `js.get`.";
    "js.obj-macro"("Form") -> Value = Helper("$objectMacro"), "Expands `({ Key Value... })` to a call of `js.obj`.";
    "js.import"("String") -> Outcome = Special, "The exports of a module in any of the Lisps or in JavaScript, or of a package.";
    "js.eval"("String") -> Outcome = Helper("$evalGlobally"), "Evaluates JavaScript text in the global scope.";
    "js.log"("X") -> Value = Helper("$log"), "Shows a value with `console.log`.";
    "js.sleep"("Number") -> Outcome = Helper("$sleep"), "Waits for some milliseconds.";
    "js.delay"("Number Frozen") -> Value = Helper("$delay"), "Thaws once after some milliseconds. Gives a timer.";
    "js.repeat"("Number Frozen") -> Value = Helper("$repeatEvery"), "Thaws every so many milliseconds. Gives a timer.";
    "js.clear"("Timer") -> Value = Helper("$clearTimer"), "Stops a timer.";
    "js.parse-int"("String") -> Number = Helper("$parseInteger"), "The decimal integer that a string starts with. It is an error if there is none.";
    "js.parse-int-with-radix"("String Number") -> Number = Helper("$parseInteger"), "As `js.parse-int`, in a base from 2 to 36.";
    "js.parse-float"("String") -> Number = Helper("$parseNumber"), "The number that a string starts with. It is an error if there is none.";
    "js.encode-uri"("String") -> Text = Global("encodeURI"), "JavaScript's `encodeURI`.";
    "js.decode-uri"("String") -> Text = Global("decodeURI"), "JavaScript's `decodeURI`.";
    "js.encode-uri-component"("String") -> Text = Global("encodeURIComponent"), "JavaScript's `encodeURIComponent`.";
    "js.decode-uri-component"("String") -> Text = Global("decodeURIComponent"), "JavaScript's `decodeURIComponent`.";
    "json.parse"("String") -> Value = Global("JSON.parse"), "The JavaScript value that JSON text stands for.";
    "json.str"("X") -> Value = Global("JSON.stringify"), "A JavaScript value as JSON text.";
    "node.exit"("Number") -> Never = Helper("$exitProcess"), "Ends the process with a status. `(node.exit)` is `(node.exit 0)`.";
    "node.exit-macro"("Form") -> Value = Helper("$exitMacro"), "Expands `(node.exit)`.";
    "node.global"("") -> Value = Helper("$nodeGlobal"), "Node's `global`.";
    "node.require"("String") -> Outcome = Helper("$requireModule"), "Node's `require`, from the program's folder.";
    "shen-script.$"("") -> Value = Helper("$environment"), "The environment object.";
    "shen-script.ast"("") -> Value = Helper("$astModule"), "An object of ESTree builders.";
    "shen-script.lookup"("Symbol") -> Value = Helper("$lookUpCell"), "The cell that holds a name's function and value.";
    "shen-script.lookup-function"("Symbol") -> Value = Helper("$lookUpFunction"), "The function that has a name, or `[]`.";
    "shen-script.boolean.js->shen"("X") -> Test = Global("Boolean"), "Shen's boolean for whether JavaScript takes a value as true.";
    "shen-script.boolean.shen->js"("Boolean") -> Value = Other1(|x| Expr::global("Boolean").call([Expr::helper("$test").call([x])])), "JavaScript's boolean for Shen's.";
    "shen-script.array->list"("Array") -> Value = Helper("$toList"), "The list of an array's items.";
    "shen-script.array->list+"("Array Tail") -> Value = Helper("$toList"), "The list of an array's items, ending in a tail.";
    "shen-script.array->list-tree"("Array") -> Value = Helper("$toListTree"), "Nested lists for nested arrays.";
    "shen-script.list->array"("List") -> Value = Helper("$toArray"), "The array of a list's items.";
    "shen-script.list->array-tree"("List") -> Value = Helper("$toArrayTree"), "Nested arrays for nested lists.";
    "shen.x.features.current"("") -> Value = Helper("$features"), "The features of this port and platform, as symbols.";
};

/// Each is also the value of a global: `js.Map` of `js.*Map*`.
pub const GLOBALS: &[Primitive] = table! {
    "js.Array"("") -> Value = GLOBAL, "JavaScript's `Array`.";
    "js.ArrayBuffer"("") -> Value = GLOBAL, "JavaScript's `ArrayBuffer`.";
    "js.AsyncFunction"("") -> Value = GLOBAL, "JavaScript's `AsyncFunction`.";
    "js.Atomics"("") -> Value = GLOBAL, "JavaScript's `Atomics`.";
    "js.Boolean"("") -> Value = GLOBAL, "JavaScript's `Boolean`.";
    "js.console"("") -> Value = GLOBAL, "JavaScript's `console`.";
    "js.DataView"("") -> Value = GLOBAL, "JavaScript's `DataView`.";
    "js.Date"("") -> Value = GLOBAL, "JavaScript's `Date`.";
    "js.Function"("") -> Value = GLOBAL, "JavaScript's `Function`.";
    "js.GeneratorFunction"("") -> Value = GLOBAL, "JavaScript's `GeneratorFunction`.";
    "js.globalThis"("") -> Value = GLOBAL, "JavaScript's `globalThis`.";
    "js.Infinity"("") -> Value = GLOBAL, "JavaScript's `Infinity`.";
    "js.JSON"("") -> Value = GLOBAL, "JavaScript's `JSON`.";
    "js.Map"("") -> Value = GLOBAL, "JavaScript's `Map`.";
    "js.Math"("") -> Value = GLOBAL, "JavaScript's `Math`.";
    "js.NaN"("") -> Value = GLOBAL, "JavaScript's `NaN`.";
    "js.Number"("") -> Value = GLOBAL, "JavaScript's `Number`.";
    "js.null"("") -> Value = GLOBAL, "JavaScript's `null`.";
    "js.Object"("") -> Value = GLOBAL, "JavaScript's `Object`.";
    "js.Promise"("") -> Value = GLOBAL, "JavaScript's `Promise`.";
    "js.Proxy"("") -> Value = GLOBAL, "JavaScript's `Proxy`.";
    "js.Reflect"("") -> Value = GLOBAL, "JavaScript's `Reflect`.";
    "js.RegExp"("") -> Value = GLOBAL, "JavaScript's `RegExp`.";
    "js.Set"("") -> Value = GLOBAL, "JavaScript's `Set`.";
    "js.SharedArrayBuffer"("") -> Value = GLOBAL, "JavaScript's `SharedArrayBuffer`.";
    "js.String"("") -> Value = GLOBAL, "JavaScript's `String`.";
    "js.Symbol"("") -> Value = GLOBAL, "JavaScript's `Symbol`.";
    "js.undefined"("") -> Value = GLOBAL, "JavaScript's `undefined`.";
    "js.WeakMap"("") -> Value = GLOBAL, "JavaScript's `WeakMap`.";
    "js.WeakSet"("") -> Value = GLOBAL, "JavaScript's `WeakSet`.";
    "js.WebAssembly"("") -> Value = GLOBAL, "JavaScript's `WebAssembly`.";
};

/// Outside a browser these only say where they work.
pub const WEB: &[Primitive] = table! {
    "web.atob"("Text") -> Never = BROWSER, "Needs a browser.";
    "web.btoa"("Text") -> Never = BROWSER, "Needs a browser.";
    "web.confirm?"("Message") -> Never = BROWSER, "Needs a browser.";
    "web.document"("") -> Never = BROWSER, "Needs a browser.";
    "web.fetch-json"("Url") -> Never = BROWSER, "Needs a browser.";
    "web.fetch-json*"("Urls") -> Never = BROWSER, "Needs a browser.";
    "web.fetch-text"("Url") -> Never = BROWSER, "Needs a browser.";
    "web.fetch-text*"("Urls") -> Never = BROWSER, "Needs a browser.";
    "web.navigator"("") -> Never = BROWSER, "Needs a browser.";
    "web.self"("") -> Never = BROWSER, "Needs a browser.";
    "web.window"("") -> Never = BROWSER, "Needs a browser.";
    "web.Worker"("") -> Never = BROWSER, "Needs a browser.";
    "dom.append"("Parent Child") -> Never = BROWSER, "Needs a browser.";
    "dom.build"("Tree") -> Never = BROWSER, "Needs a browser.";
    "dom.onready"("Frozen") -> Never = BROWSER, "Needs a browser.";
    "dom.prepend"("Parent Child") -> Never = BROWSER, "Needs a browser.";
    "dom.query"("Selector") -> Never = BROWSER, "Needs a browser.";
    "dom.query*"("Selector") -> Never = BROWSER, "Needs a browser.";
    "dom.remove"("Node") -> Never = BROWSER, "Needs a browser.";
    "dom.replace"("Target Child") -> Never = BROWSER, "Needs a browser.";
    "local-storage.clear"("") -> Never = BROWSER, "Needs a browser.";
    "local-storage.get"("Key") -> Never = BROWSER, "Needs a browser.";
    "local-storage.has?"("Key") -> Never = BROWSER, "Needs a browser.";
    "local-storage.remove"("Key") -> Never = BROWSER, "Needs a browser.";
    "local-storage.set"("Key Value") -> Never = BROWSER, "Needs a browser.";
};
