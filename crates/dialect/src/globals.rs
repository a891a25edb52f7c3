/// The common globals of JavaScript, Node and browsers, which are never taken for slips of the pen.
#[rustfmt::skip]
pub const JAVASCRIPT_GLOBALS: &[&str] = &[
    "AbortController", "AggregateError", "Array", "ArrayBuffer", "Atomics", "BigInt", "BigInt64Array",
    "BigUint64Array", "Blob", "Boolean", "Buffer", "DataView", "Date", "Error", "EvalError", "Event",
    "EventTarget", "FinalizationRegistry", "Float32Array", "Float64Array", "FormData", "Function",
    "Headers", "Image", "Infinity", "Int16Array", "Int32Array", "Int8Array", "Intl", "JSON", "Map",
    "Math", "NaN", "Number", "Object", "Promise", "Proxy", "RangeError", "ReferenceError", "Reflect",
    "RegExp", "Request", "Response", "Set", "SharedArrayBuffer", "String", "Symbol", "SyntaxError",
    "TextDecoder", "TextEncoder", "TypeError", "URIError", "URL", "URLSearchParams", "Uint16Array",
    "Uint32Array", "Uint8Array", "Uint8ClampedArray", "WeakMap", "WeakRef", "WeakSet", "WebAssembly",
    "WebSocket", "Worker", "XMLHttpRequest", "__dirname", "__filename", "alert", "atob", "btoa",
    "clearImmediate", "clearInterval", "clearTimeout", "confirm", "console", "crypto", "decodeURI",
    "decodeURIComponent", "document", "encodeURI", "encodeURIComponent", "escape", "eval", "exports",
    "fetch", "global", "globalThis", "history", "isFinite", "isNaN", "localStorage", "location",
    "module", "navigator", "null", "parseFloat", "parseInt", "performance", "process", "prompt",
    "queueMicrotask", "requestAnimationFrame", "require", "self", "sessionStorage", "setImmediate",
    "setInterval", "setTimeout", "structuredClone", "undefined", "unescape", "window",
];
