function run(size, rounds) {
  const numbers = [];
  for (let i = 0; i < size; i++) numbers.push(i);
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    total += numbers.map((n) => n + round).filter((n) => n % 3 === 0).length;
  }
  return total;
}

console.log(run(8, 1000000));
