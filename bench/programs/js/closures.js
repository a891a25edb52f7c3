function run(rounds) {
  const numbers = [];
  for (let i = 0; i < 1000; i++) numbers.push(i);
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    const kept = numbers.map((n) => n + round).filter((n) => n % 3 === 0);
    total += kept.reduce((a, b) => a + b, 0);
  }
  return total;
}

console.log(run(60000));
