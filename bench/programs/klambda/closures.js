function map(f, list) {
  const first = { head: null, tail: null };
  for (let last = first; list !== null; list = list.tail) {
    last = last.tail = { head: f(list.head), tail: null };
  }
  return first.tail;
}

function filter(f, list) {
  const first = { head: null, tail: null };
  for (let last = first; list !== null; list = list.tail) {
    if (f(list.head)) last = last.tail = { head: list.head, tail: null };
  }
  return first.tail;
}

function fold(f, total, list) {
  for (; list !== null; list = list.tail) total = f(total, list.head);
  return total;
}

function run(rounds) {
  let numbers = null;
  for (let i = 999; i >= 0; i--) numbers = { head: i, tail: numbers };
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    const kept = filter((n) => n % 3 === 0, map((n) => n + round, numbers));
    total += fold((a, b) => a + b, 0, kept);
  }
  return total;
}

console.log(run(40000));
