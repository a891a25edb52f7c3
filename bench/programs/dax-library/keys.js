function price(base, { tax, discount }) {
  return base + (tax || 0) - (discount || 0);
}

function longest(limit, ...sizes) {
  let most = 0;
  for (const size of sizes) most = Math.max(most, Math.min(size, limit));
  return most;
}

let total = 0;
for (let i = 0; i < 1000000; i++) {
  total += price(i, { tax: 3 });
  total += price(i, { discount: 1, tax: 2 });
  total += longest(50, i, 7, 9);
}
console.log(total);
