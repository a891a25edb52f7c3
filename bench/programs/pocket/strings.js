function spell(count) {
  let text = "";
  for (let n = count; n > 0; n--) text += `${n * n} `;
  return text;
}

function occurrences(text, letter) {
  let found = 0;
  for (let index = 0; index < text.length; index++) if (text[index] === letter) found++;
  return found;
}

let total = 0;
for (let round = 0; round < 5000; round++) total += occurrences(spell(500), "4");
console.log(total);
