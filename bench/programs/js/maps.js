function commonest(draws) {
  const tally = {};
  for (let i = 0; i < draws; i++) {
    const key = "k" + ((i * 7919) % 5003);
    tally[key] = (tally[key] || 0) + 1;
  }
  let most = 0;
  for (const key of Object.keys(tally)) most = Math.max(most, tally[key]);
  return most;
}

console.log(commonest(6000000));
