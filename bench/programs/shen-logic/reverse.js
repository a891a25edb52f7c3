const joined = (left, right) => (left === null ? right : { head: left.head, tail: joined(left.tail, right) });
const reversed = (list) => (list === null ? null : joined(reversed(list.tail), { head: list.head, tail: null }));
const upto = (first, last) => (first > last ? null : { head: first, tail: upto(first + 1, last) });

let total = 0;
for (let round = 60000; round > 0; round--) total += reversed(upto(round, round + 29)).head;
console.log(total);
