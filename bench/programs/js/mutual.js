function isEven(n) {
  return n === 0 ? true : isOdd(n - 1);
}

function isOdd(n) {
  return n === 0 ? false : isEven(n - 1);
}

let evens = 0;
for (let i = 0; i < 150000; i++) if (isEven(i % 2000)) evens++;
console.log(evens);
