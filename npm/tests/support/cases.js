// Reads `.cases` files, whose format is that of tests/cases.

const SECTION = /^--- (stdout|contains|error|stdin|args|needs|mode|note|file \S+)\s*$/;

/** @param {string} text @returns {{ name: string, sections: Record<string, string> }[]} */
export function parseCases(text) {
  const cases = [];
  let section = "program";
  for (const line of text.split("\n")) {
    const sections = cases.at(-1)?.sections;
    if (line.startsWith("=== ")) {
      cases.push({ name: line.slice(4).trim(), sections: { [(section = "program")]: "" } });
    } else if (sections && SECTION.test(line)) sections[(section = SECTION.exec(line)[1])] = "";
    else if (sections) sections[section] += `${line}\n`;
  }
  return cases;
}
