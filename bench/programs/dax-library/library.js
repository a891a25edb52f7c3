function shuffle([head, ...others]) {
  return [...others.reverse(), head];
}

let words = "the quick brown fox jumps over the lazy dog".split(" ");
let total = 0;
for (let round = 0; round < 100000; round++) {
  words = shuffle(words);
  if (words.slice(0, 4).includes("fox")) total++;
  total += words.slice().sort((a, b) => (a < b ? -1 : 1))[0].length;
  total += words.map((word) => word.length).reduce((a, b) => a + b);
  words.forEach((word, i) => (total += i * word.length));
}
console.log(total);
