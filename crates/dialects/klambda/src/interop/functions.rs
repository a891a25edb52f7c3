//! Objects, modules, timers, conversions and the engine's globals.

use polylisp_ir::Expr;

use crate::operation::Code::{self, Global, Helper, Named, Other1, Special};
use crate::operation::{Primitive, table};

const GLOBAL: Code = Named("$globalObject");
const BROWSER: Code = Named("$inBrowser");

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

/// Outside a browser these raise an error that says so.
pub const WEB: &[Primitive] = table! {
    "web.atob"("Text") -> Outcome = BROWSER, "Decodes base64.";
    "web.btoa"("Text") -> Outcome = BROWSER, "Encodes as base64.";
    "web.confirm?"("Message") -> Outcome = BROWSER, "Asks the user, and gives whether they agreed.";
    "web.document"("") -> Outcome = BROWSER, "The page's `document`.";
    "web.fetch-json"("Url") -> Outcome = BROWSER, "Fetches a URL, and parses the body as JSON.";
    "web.fetch-json*"("Urls") -> Outcome = BROWSER, "As `web.fetch-json`, for a list of URLs at once.";
    "web.fetch-text"("Url") -> Outcome = BROWSER, "Fetches a URL, and gives the body. A status of failure is an error.";
    "web.fetch-text*"("Urls") -> Outcome = BROWSER, "As `web.fetch-text`, for a list of URLs at once.";
    "web.navigator"("") -> Outcome = BROWSER, "The browser's `navigator`.";
    "web.self"("") -> Outcome = BROWSER, "The global object of the page or worker.";
    "web.window"("") -> Outcome = BROWSER, "The page's `window`.";
    "web.Worker"("") -> Outcome = BROWSER, "The class `Worker`.";
    "dom.append"("Parent Child") -> Outcome = BROWSER, "Adds a last child.";
    "dom.build"("Tree") -> Outcome = BROWSER, "Builds a node from a list such as `[p [@id x] [!click Handler] Text]`.";
    "dom.onready"("Frozen") -> Outcome = BROWSER, "Thaws once the document has been parsed.";
    "dom.prepend"("Parent Child") -> Outcome = BROWSER, "Adds a first child.";
    "dom.query"("Selector") -> Outcome = BROWSER, "The first element that matches a CSS selector, or `[]`.";
    "dom.query*"("Selector") -> Outcome = BROWSER, "All the elements that match a CSS selector.";
    "dom.remove"("Node") -> Outcome = BROWSER, "Takes a node from its parent.";
    "dom.replace"("Target Child") -> Outcome = BROWSER, "Puts a node in the place of another.";
    "local-storage.clear"("") -> Outcome = BROWSER, "Removes every key.";
    "local-storage.get"("Key") -> Outcome = BROWSER, "A key's string, or `[]`.";
    "local-storage.has?"("Key") -> Outcome = BROWSER, "Whether a key has a value.";
    "local-storage.remove"("Key") -> Outcome = BROWSER, "Removes a key.";
    "local-storage.set"("Key Value") -> Outcome = BROWSER, "Stores a value as a string, and gives the value.";
};
