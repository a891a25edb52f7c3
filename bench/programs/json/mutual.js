function run(steps) {
  let isRising = true;
  let height = 0;
  for (let left = steps; left > 0; left--) {
    if (isRising) {
      if (height > 1000) isRising = false;
      else height += 7;
    } else if (height < 990) isRising = true;
    else height -= 3;
  }
  return height;
}

console.log(run(150000000));
