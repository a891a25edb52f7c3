// The first script that Node runs. It greets the compiler in syntax that any version can read,
// and loads the other scripts, which come in the environment so that no file is written.
(function (require) {
  var setup = JSON.parse(String(process.env.POLYLISP_SETUP));
  delete process.env.POLYLISP_SETUP;
  delete process.env.POLYLISP_BOOT;
  require("fs").writeSync(3, "H" + process.versions.node + "\n");
  if (parseInt(process.versions.node) < 20) process.exit(1);

  /** @param {string} name @param {string} code @param {string[]} parameters */
  function compile(name, code, parameters) {
    return require("vm").compileFunction(code, parameters, { filename: "polylisp:node/" + name });
  }

  /** @type {Record<string, any>} */
  var loaded = {};

  /** @param {string} specifier */
  function load(specifier) {
    if (specifier[0] !== ".") return require(specifier);
    var name = specifier.slice("./".length, -".cjs".length);
    if (!loaded[name]) {
      loaded[name] = {};
      compile(name, setup.parts[name], ["exports", "require"])(loaded[name], load);
    }
    return loaded[name];
  }

  var bridge = compile("bridge", setup.parts.bridge + "\nreturn { connect, threw };", [])();
  var main = load("./main.cjs");
  // By then `node -e` has put back the globals that it changed.
  process.nextTick(main.start, bridge, setup);
})(require);
//# sourceURL=polylisp:node/boot
