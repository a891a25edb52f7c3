// Orders Strings as `localeCompare` does for Latin text in the default locale. Engines differ in
// that method, and a program must print the same on all of them.

const $PUNCTUATION = "\t\n\v\f\r _-–—,;:!¡?¿.'‘’\"“”«»()[]{}§¶@*/\\&#%`^°©®+±÷×<=>¬|~¤¢$£¥€";
const $ACCENTS = "\u0301\u0300\u0306\u0302\u030c\u030a\u0308\u030b\u0303\u0307\u0338\u0327\u0328\u0304";

/**
 * Letters that sort as other letters with a mark.
 * @type {Record<string, string | undefined>}
 */
const $LIGATURES = {
  ß: "s\u036fs",
  æ: "a\u036fe",
  œ: "o\u036fe",
  ø: "o\u0338",
  ł: "l\u0335",
  đ: "d\u0335",
  ð: "d\u036f",
};

/** @param {string} text The weights of its letters, then of its accents, then of its capitals. */
function $sortKey(text) {
  const [letters, accents, capitals] = /** @type {number[][]} */ ([[], [], []]);
  for (const written of text.normalize("NFD")) {
    const small = written.toLowerCase();
    for (const character of $LIGATURES[small] ?? small) {
      const code = character.codePointAt(0) ?? 0;
      const isAccent = code >= 0x300 && code < 0x370;
      if (!isAccent) letters.push($PUNCTUATION.indexOf(character) + 1 || 0x100 + code);
      accents.push(isAccent ? $ACCENTS.indexOf(character) + 1 || code : 0);
      capitals.push(written === small ? 0 : 1);
    }
  }
  return [letters, accents, capitals];
}

/** @param {string} a @param {string} b */
export function $orderStrings(a, b) {
  // The first different character settles it, if both are digits or lower-case ASCII letters.
  let same = 0;
  while (same < a.length && a.charCodeAt(same) === b.charCodeAt(same)) same++;
  if ($sortsByCode(a.charCodeAt(same)) && $sortsByCode(b.charCodeAt(same))) {
    return a.charCodeAt(same) - b.charCodeAt(same);
  }
  const keyOfB = $sortKey(b.slice(same));
  for (const [level, left] of $sortKey(a.slice(same)).entries()) {
    const right = keyOfB[level];
    const at = left.findIndex((weight, index) => weight !== right[index]);
    if (at >= 0) return left[at] - (right[at] ?? -1);
    if (left.length < right.length) return -1;
  }
  return 0;
}

/** @param {number} code */
function $sortsByCode(code) {
  return (code >= 97 && code <= 122) || (code >= 48 && code <= 57);
}
