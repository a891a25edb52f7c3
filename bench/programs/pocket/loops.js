function run(size) {
  let total = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) total = (total + i * j) % 1000003;
  }
  return total;
}

console.log(run(6000));
