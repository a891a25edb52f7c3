// Stands for the package's `compiler/binary.js`: the page hands the worker the bytes.

/** @type {WebAssembly.Module | undefined} */
let compiled;

export function binary() {
  return (compiled ??= new WebAssembly.Module(Reflect.get(globalThis, "polylispBinary")));
}
