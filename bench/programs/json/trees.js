function build(depth) {
  return depth === 0 ? null : [build(depth - 1), build(depth - 1)];
}

function size(tree) {
  return tree === null ? 0 : 1 + size(tree[0]) + size(tree[1]);
}

let total = 0;
for (let round = 0; round < 2500; round++) total += size(build(12));
console.log(total);
