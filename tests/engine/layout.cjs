// Seeded random data, to hold the line breaking and the grids of `console.log`.
const rounds = Number(process.argv[2] ?? 40);
let seed = 20;
const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
const pick = (...choices) => choices[below(choices.length)]();
const many = (most, make) => Array.from({ length: below(most) }, make);
const word = () => "abcdefghij klmnopqrstuvwxyz".slice(below(5), 1 + below(below(3) ? 9 : 27));
const number = () => below(10 ** (1 + below(6))) / (below(5) ? 1 : 8);

function value(depth) {
  const part = () => value(depth - 1);
  if (depth === 0) return pick(number, number, word, () => null, () => true);
  return pick(
    part,
    () => many(5, part),
    () => many(below(8) ? 24 : 130, pick(() => number, () => word, () => () => value(0))),
    () => Object.fromEntries(many(6, () => [word(), part()])),
    () => new Map(many(4, () => [word(), part()])),
    () => new Set(many(9, part)),
    () => Object.assign(many(10, number), { key: part() }),
  );
}

for (let round = 0; round < rounds; round++) console.log(value(1 + below(4)));
