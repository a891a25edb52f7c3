const NODES = 5000;
const edges = new Map();
for (let node = NODES; node > 0; node--) {
  edges.set(node, [1, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31].map((step) => ((node * step + step - 1) % NODES) + 1));
}

const triangles = [];
for (const [a, targets] of edges) {
  for (const b of targets) {
    for (const c of edges.get(b)) {
      for (const end of edges.get(c)) if (end === a) triangles.push(a);
    }
  }
}
console.log(triangles.length);
