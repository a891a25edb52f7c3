//! `build --watch` and `run --watch`.

mod support;

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use support::{BINARY, Folder};

/// A running command whose output, of both kinds, can be read line by line.
struct Watching(Child, Receiver<String>);

impl Watching {
    fn start(folder: &Folder, arguments: &[&str]) -> Watching {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = folder.command(BINARY, arguments);
        let child = command
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            BufReader::new(reader)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Watching(child, lines)
    }

    /// The lines before the next one that holds `piece`.
    #[track_caller]
    fn until(&self, piece: &str) -> Vec<String> {
        let mut before = Vec::new();
        loop {
            match self.1.recv_timeout(Duration::from_secs(120)) {
                Ok(line) if line.contains(piece) => return before,
                Ok(line) => before.push(line),
                Err(_) => panic!("no {piece:?} after {before:?}"),
            }
        }
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

#[test]
fn a_build_redoes_only_what_changed_and_outlives_errors() {
    let folder =
        Folder::with(&[("src/a.hcl", "(console.log 1)"), ("src/b.hcl", "(console.log 2)")]);
    let watching = Watching::start(&folder, &["build", "src", "-o", "out", "--watch"]);
    assert_eq!(watching.until("waiting"), ["built out/a.mjs", "built out/b.mjs"]);

    folder.write("src/a.hcl", "(console.log");
    assert!(watching.until("waiting").concat().contains("src/a.hcl:1:1"));
    assert_eq!(folder.node(&["out/a.mjs"]).success(), "1\n");

    folder.write("src/a.hcl", "(console.log 3)");
    watching.until("built out/a.mjs");
    assert_eq!(watching.until("waiting"), [""; 0]);
    assert_eq!(folder.node(&["out/a.mjs"]).success(), "3\n");

    folder.write("src/c.hcl", "(console.log 4)");
    assert!(!watching.until("built out/c.mjs").concat().contains("b.mjs"));
}

#[test]
fn a_build_follows_imported_macros() {
    let macros = |factor: i32| format!("(define-macro scale (x) `(* {factor} ,x)) (export scale)");
    let folder = Folder::with(&[
        ("main.dax", r#"(import (scale) "./lib/m.dax") (print (scale 5))"#),
        ("lib/m.dax", &macros(2)),
    ]);
    let watching = Watching::start(&folder, &["build", "main.dax", "--watch"]);
    watching.until("waiting");
    folder.write("lib/m.dax", macros(3));
    watching.until("built main.mjs");
    watching.until("waiting");
    assert_eq!(folder.node(&["main.mjs"]).success(), "15\n");
}

#[test]
fn a_program_restarts_when_a_file_that_it_uses_changes() {
    let main = r#"(import (word) "./word.hcl") (console.log word process.argv.length) (setInterval nop 1000)"#;
    let word = |word: &str| format!(r#"(def word "{word}") (export word)"#);
    for engine in support::ENGINES {
        let folder = Folder::with(&[("main.hcl", main), ("word.hcl", &word("first"))]);
        let watching = Watching::start(
            &folder,
            &["run", "--watch", "--engine", engine, "main.hcl", "--watch"],
        );
        watching.until("first 3");
        folder.write("word.hcl", "(def");
        watching.until("word.hcl:1:1");
        folder.write("word.hcl", word("second"));
        watching.until("second 3");
    }
}
