function sorted(items) {
  if (items.length < 2) return items;
  const pivot = items[0];
  const others = items.slice(1);
  return sorted(others.filter((n) => n < pivot)).concat([pivot], sorted(others.filter((n) => n >= pivot)));
}

function checksum(items, total) {
  for (const item of items) total = (total * 31 + item) % 1000003;
  return total;
}

const numbers = [];
for (let seed = 1; numbers.length < 2000; seed = (seed * 75) % 65537) numbers.push(seed);

let total = 0;
for (let round = 0; round < 250; round++) total = checksum(sorted(numbers), total);
console.log(total);
