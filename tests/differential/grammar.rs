//! Makes programs from a `.grammar` file.
//!
//! A line is `NAME = text ¦ text ...`, and a name may have several lines. In a text, `$NAME` stands
//! for any text of that name. Names in upper case recur, so each needs a text that holds none of
//! them. A program is every `prelude`, and then `case` many times, with its number for `$#`.

use std::collections::HashMap;

use proptest::prelude::Rng;
use proptest::test_runner::TestRng;

pub struct Grammar<'a>(HashMap<&'a str, Vec<&'a str>>);

impl<'a> Grammar<'a> {
    pub fn parse(text: &'a str) -> Grammar<'a> {
        let mut rules: HashMap<_, Vec<_>> = HashMap::new();
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let (name, texts) = line.split_once(" = ").unwrap();
            rules.entry(name).or_default().extend(texts.split(" ¦ "));
        }
        Grammar(rules)
    }

    pub fn prelude(&self) -> String {
        self.0["prelude"].join("\n")
    }

    pub fn case(&self, number: usize, depth: usize, random: &mut TestRng) -> String {
        self.expand("case", depth + 1, random).replace("$#", &number.to_string())
    }

    fn expand(&self, name: &str, depth: usize, random: &mut TestRng) -> String {
        let recurs =
            |text: &str| text.split('$').skip(1).any(|it| it.starts_with(char::is_uppercase));
        let texts: Vec<_> = self.0[name].iter().filter(|text| depth > 0 || !recurs(text)).collect();
        let mut pieces = texts[random.next_u32() as usize % texts.len()].split('$');
        let mut out = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let rest = piece.trim_start_matches(|it: char| it.is_ascii_alphabetic());
            match &piece[..piece.len() - rest.len()] {
                "" => out.push('$'),
                name => out += &self.expand(name, depth.saturating_sub(1), random),
            }
            out += rest;
        }
        out
    }
}
