function build(depth) {
  if (depth === 0) return { leaf: true, weight: 1 };
  return { leaf: false, left: build(depth - 1), right: build(depth - 1) };
}

function weigh(tree) {
  return tree.leaf ? tree.weight : weigh(tree.left) + weigh(tree.right);
}

let total = 0;
for (let round = 0; round < 2000; round++) total += weigh(build(12));
console.log(total);
