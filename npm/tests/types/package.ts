import { CompileError, compile, connect, run, type Diagnostic } from "polylisp";
import esbuild from "polylisp/esbuild";
import "polylisp/register";
import vite from "polylisp/vite";
import type { BuildOptions } from "esbuild";
import type { UserConfig } from "vite";

const { code, map, diagnostics } = compile("(+ 1 2)", { lang: "hcl", filename: "a.hcl", format: "cjs" });
export const texts: string[] = [code, map];
export const first: Diagnostic | undefined = diagnostics[0];

// @ts-expect-error There is no such language.
compile("", { lang: "scheme" });

try {
  const { twice } = await run("(define twice X -> (* 2 X))", { lang: "shen", globals: { console } });
  twice(2);
} catch (error) {
  if (error instanceof CompileError) console.log(error.diagnostics[0].line);
}
connect();

export const forVite: UserConfig = { plugins: [vite({ typeCheck: true })] };
export const forEsbuild: BuildOptions = { plugins: [esbuild()] };
