function escapes(cx, cy) {
  let x = 0;
  let y = 0;
  let n = 0;
  for (; n < 200 && x * x + y * y <= 4; n++) {
    const next = x * x - y * y + cx;
    y = 2 * x * y + cy;
    x = next;
  }
  return n;
}

function run(size) {
  let total = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) total += escapes(column / 400 - 2, row / 400 - 1.25);
  }
  return total;
}

console.log(run(1000));
