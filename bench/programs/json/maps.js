const prices = { tea: 3, bread: 2, cheese: 11, apples: 4 };

const orders = [
  { item: "tea", amount: 2 },
  { item: "cheese", amount: 1 },
  { item: "apples", amount: 6 },
  { item: "bread", amount: 3 },
];

function book(takings, order) {
  return takings + order.amount * prices[order.item];
}

let takings = 0;
for (let round = 0; round < 4000000; round++) takings = orders.reduce(book, takings);
console.log(takings);
