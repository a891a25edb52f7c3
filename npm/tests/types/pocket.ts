import { Interpreter, Parser, PocketLisp, RuntimeError, Scanner, type PLCallable } from "polylisp/pocket";
import { PLNumber, add, literals, plNumber, plString, plVector, runtime, utils } from "polylisp/pocket/stdlib";

const { program, errors } = new Parser(new Scanner("(fn [x] x)"), literals).parse();
export const lines: number[] = errors.map(({ position }) => position.line);

const globals = { ...runtime, twice: (n: PLNumber) => add(n, n) };
const interpreter = new Interpreter({ globals, utils, stepBudget: 1000, stdout: (value) => console.log(`${value}`) }, literals);
try {
  const f: PLCallable = interpreter.interpret(program);
  interpreter.evalFn(f, [plVector(plNumber("0.1")).map((n) => plString(n.value.toFixed()))]);
} catch (error) {
  if (error instanceof RuntimeError) console.log(error.position?.start);
}
await new PocketLisp({ globals }, literals).execute("1");

// @ts-expect-error A Number is not added to a String.
plNumber(1).add(plString("a"));
