/** Choices that depend only on the seed. @param {number} seed */
export function chooser(seed) {
  const below = (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
  const pick = (choices) => choices[below(choices.length)];
  return { below, pick, some: (most, make) => Array.from({ length: below(most + 1) }, make) };
}
