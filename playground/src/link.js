// A program as the fragment of a URL, which no server sees: `#LANGUAGE/DEFLATED-TEXT`.

/** A short link can inflate to a great deal. */
const LARGEST_PROGRAM = 2 ** 20;

/** @param {BlobPart} data @param {ReadableWritablePair<Uint8Array, BufferSource>} transform */
async function through(data, transform, limit = Infinity) {
  const reader = new Blob([data]).stream().pipeThrough(transform).getReader();
  const bytes = [];
  for (let chunk; (chunk = (await reader.read()).value); ) {
    for (const byte of chunk) bytes.push(byte);
    if (bytes.length > limit) throw new RangeError("the program is too large");
  }
  return Uint8Array.from(bytes);
}

/** @param {string} lang @param {string} source */
export async function toFragment(lang, source) {
  const bytes = await through(source, new CompressionStream("deflate"));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#${lang}/${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Rejects if the fragment is damaged. @param {string} fragment */
export async function fromFragment(fragment) {
  const [lang, base64] = fragment.slice(1).split("/");
  const bytes = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
  const text = await through(bytes, new DecompressionStream("deflate"), LARGEST_PROGRAM);
  return { lang, source: new TextDecoder().decode(text) };
}
