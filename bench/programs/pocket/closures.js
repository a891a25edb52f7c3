const numbers = Array.from({ length: 1000 }, (_, index) => index);

function score(k) {
  return numbers
    .filter((n) => n > k)
    .map((n) => k * n)
    .reduce((sum, n) => sum + n, 0);
}

let total = 0;
for (let left = 20000; left > 0; left--) total += score(left % 100);
console.log(total);
