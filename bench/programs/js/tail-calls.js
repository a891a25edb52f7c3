function step(n, steps) {
  if (n === 1) return steps;
  return n % 2 === 0 ? halve(n, steps) : triple(n, steps);
}

function halve(n, steps) {
  return step(n / 2, steps + 1);
}

function triple(n, steps) {
  return step(1 + 3 * n, steps + 1);
}

let sum = 0;
for (let round = 0; round < 25; round++) {
  for (let n = 20000; n > 0; n--) sum += step(n, 0);
}
console.log(sum);
