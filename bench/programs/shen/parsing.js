function evaluate(tokens) {
  let next = 0;
  const take = (token) => tokens[next] === token && ++next > 0;

  function sum() {
    const first = product();
    return take("+") ? first + sum() : first;
  }

  function product() {
    const first = operand();
    return take("*") ? first * product() : first;
  }

  function operand() {
    if (typeof tokens[next] === "number") return tokens[next++];
    const inner = take("open") && sum();
    if (inner === false || !take("close")) throw new Error("parse failure");
    return inner;
  }

  return sum();
}

const tokens = [];
for (let n = 100; n > 0; n--) tokens.push("open", n, "+", 2, "close", "*", 3, "+");
tokens.push(1);

let total = 0;
for (let round = 0; round < 40000; round++) total += evaluate(tokens);
console.log(total);
