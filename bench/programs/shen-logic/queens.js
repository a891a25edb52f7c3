function isSafe(queen, placed) {
  for (let distance = 1; placed !== null; placed = placed.rest, distance++) {
    if (queen === placed.queen + distance || queen === placed.queen - distance) return false;
  }
  return true;
}

function place(free, placed, boards) {
  if (free.length === 0) boards.push(placed);
  for (const queen of free) {
    if (isSafe(queen, placed)) place(free.filter((other) => other !== queen), { queen, rest: placed }, boards);
  }
  return boards;
}

console.log(place([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], null, []).length);
