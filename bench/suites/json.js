/** @param {number} serial */
export const piece = (serial) => `["defn", "price-${serial}", ["order"],
  ["*", [".", "order", "count"], [".", "order", "unit-price"]]]

["defn", "score-${serial}", ["orders", "limit"],
  ["->>", "orders",
    ["map", "price-${serial}"],
    ["map", ["fn", ["price"],
      ["if", [">", "price", "limit"], ["/", "price", 2], ["+", "price", ${serial}]]]],
    ["reduce", "+", 0]]]

`;

/** @param {import("../bench.js").Bench} bench */
export default function (bench) {
  return [...bench.workloads("json"), ...bench.compiling("ljsp", piece), ...bench.startUp("ljsp", '["print", "Hello"]')];
}
