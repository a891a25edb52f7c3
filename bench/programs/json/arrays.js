function sorted(items) {
  if (items.length < 2) return items;
  const pivot = items[0];
  const others = items.slice(1);
  return sorted(others.filter((n) => n < pivot)).concat([pivot], sorted(others.filter((n) => n >= pivot)));
}

function checksum(items, total) {
  for (let index = 0; index < items.length; index++) total += index * items[index];
  return total;
}

const numbers = [];
for (let x = 0.3; numbers.length < 2000; x = 3.99 * x * (1 - x)) numbers.push(x);

let total = 0;
for (let round = 0; round < 200; round++) total = checksum(sorted(numbers), total);
console.log(total);
