//! Runs the examples in the README and in `docs/`.
//!
//! A fenced block in one of the five languages is a whole program. If the next block is marked
//! `output`, that is what it prints on both engines, and if `error`, how it fails. If it is marked `js`
//! and nothing stands between them, those are parts of what it builds to. Any other must at least compile.

mod support;

use support::{ENGINES, Folder, repository};

const LANGUAGES: [&str; 6] = ["hcl", "dax", "shen", "kl", "pocket", "ljsp"];

struct Block<'a> {
    /// The prose since the block before.
    before: &'a str,
    mark: &'a str,
    text: &'a str,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let pieces: Vec<&str> = page.split("\n```").collect();
    let block = |&[before, fenced]: &[_; 2]| {
        let (mark, text) = str::split_once(fenced, '\n').unwrap_or((fenced, ""));
        Block { before, mark, text }
    };
    pieces.as_chunks().0.iter().map(block).collect()
}

fn check(page: &str, example: &Block, next: Option<&Block>) {
    let file = format!("example.{}", example.mark);
    let folder = Folder::with(&[(&file, example.text)]);
    let printed = |arguments: &[&str]| {
        let outcome = folder.polylisp(arguments);
        assert_eq!(outcome.status, Some(0), "{page}:\n{}\n{}", example.text, outcome.stderr);
        outcome.stdout
    };
    match next {
        Some(Block { mark: "output", text, .. }) => {
            for engine in ENGINES {
                assert_eq!(
                    printed(&["run", "--engine", engine, &file]).trim_end(),
                    *text,
                    "{page} on {engine}"
                );
            }
        }
        Some(Block { mark: "error", text, .. }) => {
            for engine in ENGINES {
                let report = folder.polylisp(&["run", "--engine", engine, &file]).failure();
                assert!(report.starts_with(text), "{page} on {engine}:\n{report}");
            }
        }
        Some(Block { mark: "js", text, before }) if before.trim().is_empty() => {
            printed(&["build", &file, "-o", "out.mjs"]);
            assert!(
                text.split("\n\n").all(|part| folder.read("out.mjs").contains(part)),
                "{page} is not in:\n{}",
                folder.read("out.mjs")
            );
        }
        _ => drop(printed(&["build", &file, "-o", "out.mjs"])),
    }
}

fn pages() -> Vec<std::path::PathBuf> {
    let docs = repository().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    docs.chain([repository().join("README.md")])
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .collect()
}

#[test]
fn every_example_does_what_its_page_says() {
    let mut examples = 0;
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        let blocks = blocks(&page);
        for (index, example) in
            blocks.iter().enumerate().filter(|(_, block)| LANGUAGES.contains(&block.mark))
        {
            check(&path.to_string_lossy(), example, blocks.get(index + 1));
            examples += 1;
        }
    }
    assert!(examples > 0);
}

#[test]
fn every_link_leads_to_a_file() {
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        let unfenced = page.split("\n```").step_by(2).flat_map(str::lines);
        let prose: String = unfenced.flat_map(|line| line.split('`').step_by(2)).collect();
        for target in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let is_there = target.contains("://") || path.parent().unwrap().join(target).exists();
            assert!(is_there, "{} links to {target}", path.display());
        }
    }
}

#[test]
fn the_game_of_life_moves_its_glider() {
    let example = repository().join("examples/hcl/life.hcl");
    for engine in ENGINES {
        let output = Folder::with(&[])
            .polylisp(&["run", "--engine", engine, example.to_str().unwrap()])
            .success();
        assert!(
            output.ends_with("generation 4\n......\n..#...\n...#..\n.###..\n......\n"),
            "{output}"
        );
    }
}
