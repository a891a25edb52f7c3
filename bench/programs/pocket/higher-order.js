const compose = (f, g) => (x) => f(g(x));

function iterate(f, times, x) {
  for (let left = times; left > 0; left--) x = f(x);
  return x;
}

let result = 1;
for (let left = 20000; left > 0; left--) {
  const scale = compose((x) => left + x, (x) => 3 * x);
  result = iterate(compose((x) => x % 10007, scale), 1000, result);
}
console.log(result);
