// Does one task in a new browser, and prints the milliseconds that it took the page.

import { openBrowser, serve } from "../../../npm/tests/support/browser.js";

const TASKS = {
  async "shen ready"() {
    const { default: start } = await import("/polylisp/src/shen/index.js");
    return typeof (await start({})).exec === "function";
  },
  async "shen's first answer"() {
    const { default: start } = await import("/polylisp/src/shen/index.js");
    return (await (await start({})).exec("(sum (map (/. X (* X X)) [1 2 3]))")) === 14;
  },
  async "first compilation"() {
    const { compile } = await import("/polylisp/src/browser.js");
    return compile("(def area (# (x) (* x x)))", { lang: "hcl" }).code.includes("x * x");
  },
};

const [site, browser] = await Promise.all([serve(), openBrowser()]);
try {
  const page = await browser.newPage();
  await page.goto(site.url);
  const time = await page.evaluate(`(async () => {
    const started = performance.now();
    if (!(await Object.values({ ${TASKS[process.argv[2]]} })[0]())) throw new Error("wrong answer");
    return performance.now() - started;
  })()`);
  console.log(time.toFixed(1));
} finally {
  site.close();
  await browser.close();
}
