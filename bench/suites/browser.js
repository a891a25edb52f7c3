// The npm package in Chromium, from a page's first import, with nothing cached, over loopback.

import { join } from "node:path";

const VISIT = join(import.meta.dirname, "../programs/browser/visit.js");

export default function () {
  return ["shen ready", "shen's first answer", "first compilation"].map((name) => ({
    name,
    contestants: () => [{ name: "ours", command: [process.execPath, VISIT, name], timesItself: true, expects: /^[\d.]+$/ }],
  }));
}
