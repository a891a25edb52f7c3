function countVowels(words) {
  let text = "";
  for (let i = 0; i < words; i++) text += "word " + i + " aloud, ";
  let vowels = 0;
  for (let i = 0; i < text.length; i++) {
    if ("aeiou".indexOf(text[i]) !== -1) vowels++;
  }
  return vowels;
}

let total = 0;
for (let round = 0; round < 1500; round++) total += countVowels(2000);
console.log(total);
