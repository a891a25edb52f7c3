function grow(depth) {
  return depth === 0 ? null : { left: grow(depth - 1), right: grow(depth - 1) };
}

function count(tree) {
  return tree === null ? 0 : 1 + count(tree.left) + count(tree.right);
}

function run(rounds) {
  let total = 0;
  for (let round = 0; round < rounds; round++) total += count(grow(14));
  return total;
}

console.log(run(3000));
