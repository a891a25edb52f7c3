import type { Plugin } from "vite";
import type { Settings } from "../index.js";

/** Lets the bundle import Lisp files. */
export default function polylisp(settings?: Settings): Plugin;
