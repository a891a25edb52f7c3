import type { Plugin } from "esbuild";
import type { Settings } from "../index.js";

/** Lets the bundle import Lisp files. */
export default function polylisp(settings?: Settings): Plugin;
