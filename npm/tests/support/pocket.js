/**
 * Gives a function that runs Pocket source on one interpreter.
 * @param {any} language `polylisp/pocket`, or the original. @param {any} library @param {object} [options]
 */
export function runner({ Interpreter, Parser, Scanner }, { literals, runtime, utils }, options = {}) {
  const interpreter = new Interpreter({ utils, ...options, globals: { ...runtime, ...options.globals } }, literals);
  const run = (source) => {
    const { program, errors } = new Parser(new Scanner(source), literals).parse();
    if (errors.length > 0) throw errors[0];
    return interpreter.interpret(program);
  };
  return Object.assign(run, { interpreter });
}
