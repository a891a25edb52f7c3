function ackermann(m, n) {
  if (m === 0) return n + 1;
  return n === 0 ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1));
}

let sum = 0;
for (let round = 0; round < 8; round++) sum += ackermann(3, 9);
console.log(sum);
