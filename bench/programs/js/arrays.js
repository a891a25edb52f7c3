function countPrimes(limit) {
  const composite = [];
  for (let i = 0; i < limit; i++) composite.push(false);
  let primes = 0;
  for (let n = 2; n < limit; n++) {
    if (!composite[n]) {
      primes++;
      for (let multiple = 2 * n; multiple < limit; multiple += n) composite[multiple] = true;
    }
  }
  return primes;
}

let total = 0;
for (let round = 0; round < 400; round++) total += countPrimes(100000);
console.log(total);
