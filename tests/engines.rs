//! What `run` and `eval` promise on both engines: output, modules, errors and the process.

mod support;

use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};

use support::{BINARY, ENGINES, Folder, Outcome, finish, repository};

/// Runs the first file on each engine.
fn on_both(files: &[(&str, &str)]) -> [Outcome; 2] {
    ENGINES.map(|engine| Folder::with(files).polylisp(&["run", "--engine", engine, files[0].0]))
}

#[track_caller]
fn prints(files: &[(&str, &str)], expected: &str) {
    on_both(files).into_iter().for_each(|outcome| assert_eq!(outcome.success(), expected));
}

#[track_caller]
fn fails_with(files: &[(&str, &str)], pieces: &[&str]) {
    for stderr in on_both(files).map(Outcome::failure) {
        assert!(pieces.iter().all(|piece| stderr.contains(piece)), "{stderr}");
        assert!(!stderr.contains("polylisp:") && !stderr.contains("node:"), "{stderr}");
    }
}

/// Starts a program, and waits for its first line.
fn started(folder: &Folder, engine: &str) -> (Child, String) {
    let mut command = folder.command(BINARY, &["run", "--engine", engine, "main.cjs"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    (child, line.trim().to_owned())
}

fn signal(process: u32, signal: i32) {
    // SAFETY: the process is one that the test has started and not yet waited for.
    assert_eq!(unsafe { libc::kill(process as i32, signal) }, 0);
}

/// Each `.out` file is what Node 20 prints for the script beside it.
#[test]
fn the_embedded_library_prints_what_node_prints() {
    for name in ["console", "layout", "event-loop", "files"] {
        let read = |extension| {
            let path = repository().join(format!("tests/engine/{name}.{extension}"));
            std::fs::read_to_string(path).unwrap()
        };
        let folder = Folder::with(&[("main.cjs", &read("cjs"))]);
        let printed = folder.polylisp(&["run", "--engine", "embedded", "main.cjs"]).success();
        for (line, expected) in printed.lines().zip(read("out").lines()) {
            assert_eq!(line, expected, "in {name}");
        }
        assert_eq!(printed.len(), read("out").len(), "in {name}");
    }
}

#[test]
fn what_the_embedded_engine_lacks_says_to_use_node() {
    for code in ["(require \"http\")", "((require \"fs\").readFile \"x\")", "(fetch 1)"] {
        let arguments = ["eval", "--lang", "hcl", "--engine", "embedded", code];
        let stderr = Folder::with(&[]).polylisp(&arguments).failure();
        assert!(stderr.contains("needs Node") && stderr.contains("<eval>:1:1"), "{stderr}");
    }
}

#[test]
fn lisp_javascript_and_packages_load_one_another() {
    let main = r#"(import (from-esm) "./a.mjs") (import (named) "./b.cjs") (import (which) "dual")
        (import data "./data.json")
        (console.log from-esm named which (require "dual") data.default.port)"#;
    let esm = r#"import { one } from "./one.hcl"; import { sep } from "node:path";
        const late = await import("./one.hcl");
        const value = one + late.one + sep + import.meta.url.endsWith("/a.mjs");
        export { value as "from-esm" };"#;
    let manifest = r#"{"exports": {"import": "./esm.mjs", "require": "./cjs.js"}}"#;
    let files = [
        ("main.hcl", main),
        ("a.mjs", esm),
        ("b.cjs", "module.exports = { ...require('./c') };"),
        ("c.js", "exports.named = require('./two.hcl').two + require('./data.json').port;"),
        ("one.hcl", "(console.log \"once\") (def one 1) (export one)"),
        ("two.hcl", "(def two 2) (export two)"),
        ("data.json", r#"{"port": 80}"#),
        ("node_modules/dual/package.json", manifest),
        ("node_modules/dual/esm.mjs", "export const which = 'esm';"),
        ("node_modules/dual/cjs.js", "module.exports = 'cjs';"),
    ];
    prints(&files, "once\n2/true 82 esm cjs 80\n");
}

#[test]
fn es_modules_may_form_a_cycle_with_the_main_module() {
    let main =
        r#"(import (ask) "./lib.hcl") (def answer (# () 42)) (export answer) (console.log (ask))"#;
    let lib = r#"(import (answer) "./main.hcl") (def ask (# () (answer))) (export ask)"#;
    prints(&[("main.hcl", main), ("lib.hcl", lib)], "42\n");
}

#[test]
fn a_script_imports_lisp_and_catches_what_a_module_throws() {
    let main = r#"import("./lib.hcl").then(({ x }) => console.log(x))
        .then(() => import("./boom.mjs")).catch((error) => console.log(error.message))
        .then(() => setTimeout(() => console.log("alive"), 5));"#;
    let lib = "(def x 1) (export x)";
    let files = [("main.cjs", main), ("lib.hcl", lib), ("boom.mjs", "throw new Error('boom');")];
    prints(&files, "1\nboom\nalive\n");
}

#[test]
fn a_module_runs_once_however_it_is_imported() {
    let main = r#"(import (x) "./lib.hcl") (import (y) "./other.hcl") (import (sep) "path")
        (console.log x y sep (await (require "./late.cjs")))"#;
    let files = [
        ("main.hcl", main),
        ("lib.hcl", "(console.log \"once\") (def x 1) (export x)"),
        ("other.hcl", "(import (x) \"./lib.hcl\") (def y (+ x 1)) (export y)"),
        ("late.cjs", "module.exports = import('./lib.hcl').then(({ x }) => x + 2);"),
    ];
    prints(&files, "once\n1 2 / 3\n");
}

#[test]
fn the_console_works_when_first_used_at_the_end_of_the_stack() {
    let main = "function f() { try { f(); } catch { console.log([1]); } } f(); console.log([2]);";
    for outcome in on_both(&[("main.cjs", main)]) {
        assert!(outcome.success().ends_with("[ 2 ]\n"));
    }
}

#[test]
fn a_source_wins_over_its_stale_output() {
    let main = r#"(console.log (require (compile "./lib.hcl")))"#;
    let files = [
        ("main.hcl", main),
        ("lib.hcl", "(set module.exports 2)"),
        ("lib.js", "module.exports = 1"),
    ];
    prints(&files, "2\n");
}

#[test]
fn requiring_a_module_that_is_being_imported_is_an_error() {
    fails_with(&[("a.mjs", "import './b.cjs';"), ("b.cjs", "require('./a.mjs');")], &["b.cjs:1:1"]);
}

#[test]
fn a_failed_import_points_at_the_import() {
    let lib = ("lib.hcl", "(def yes 1) (export yes)");
    let main = |text| [("main.hcl", text), lib];
    fails_with(&main("\n(import (no) \"./lib.hcl\")"), &["main.hcl:2:14", "does not export `no`"]);
    fails_with(&main("(import (yes) \"./lob.hcl\")"), &["main.hcl:1:15", "did you mean `lib.hcl`"]);
    fails_with(&main("(import m \"left-pad\")"), &["main.hcl:1:11", "npm install left-pad"]);
    fails_with(&[("main.mjs", "import './bad.hcl';"), ("bad.hcl", " (if")], &["bad.hcl:1:2"]);
    let wrong = [("main.hcl", "(import m \"./bad.mjs\")"), ("bad.mjs", "\nlet x = ;")];
    fails_with(&wrong, &["SyntaxError", "bad.mjs:2:9"]);
}

#[test]
fn an_uncaught_error_shows_lisp_frames() {
    let main = "(import (town-of) \"./é d/lib.hcl\")
(def go (# (xs) (xs.map (# (x) (String (town-of x))))))
(setTimeout (# () (go [{name 1}])) 1)";
    let lib = "(def town-of (# (p) (console.log \"é😀\" p.address.town)))\n(export town-of)";
    let frames = "    at town-of (é d/lib.hcl:1:39)
    at main.hcl:2:40
    at go (main.hcl:2:17)
    at main.hcl:3:19\n";
    fails_with(&[("main.hcl", main), ("é d/lib.hcl", lib)], &["TypeError", "^^^", frames]);
}

#[test]
fn an_unknown_variable_is_named_as_the_user_wrote_it() {
    fails_with(&[("main.dax", "(ok-now? 1)")], &["ok-now? is not defined"]);
    let slip = "(def grand-total 1) (console.log grand-totl.x)";
    fails_with(&[("main.hcl", slip)], &["grand-totl is not defined", "did you mean `grand-total`"]);
}

#[test]
fn a_rejection_and_a_promise_that_never_settles_are_errors() {
    let rejects = "(def f (# () (await 1) (error \"late\")))\n(f)";
    fails_with(&[("main.hcl", rejects)], &["late", "at f (main.hcl:1:24)"]);
    let waits = "(import fs \"fs\") (await (construct Promise (# () null)))";
    fails_with(&[("main.hcl", waits)], &["nothing is left to settle"]);
    let script = "(await (construct Promise (# () null))) (console.log 1)";
    fails_with(&[("main.hcl", script)], &["nothing is left to settle"]);
}

#[test]
fn recursion_goes_deep_and_its_end_can_be_caught() {
    let main = "(def sum (# (n) (if (= n 0) 0 (+ 1 (sum (- n 1))))))
(console.log (sum 250000))
(attempt (try (sum -1)) (catch e (console.log e.name)))
(sum -1)";
    for outcome in on_both(&[("main.hcl", main)]) {
        assert_eq!(outcome.stdout, "250000\nRangeError\n");
        let stderr = outcome.failure();
        assert!(stderr.contains("more times") && stderr.lines().count() < 12, "{stderr}");
    }
}

#[test]
fn arguments_input_and_the_exit_status_pass_through() {
    let main = r#"(console.log (process.argv.slice 2) ((require "fs").readFileSync 0 "utf8"))
        (process.on "exit" (# (status) (console.log status)))
        (attempt (try (process.exit 7)) (finally (console.log "never")))"#;
    for engine in ENGINES {
        let folder = Folder::with(&[("main.hcl", main)]);
        let arguments = ["run", "--engine", engine, "main.hcl", "--help", "", "-e"];
        let outcome = folder.polylisp_with_input(&arguments, "typed");
        assert_eq!(outcome.stdout, "[ '--help', '', '-e' ] typed\n7\n", "{}", outcome.stderr);
        assert_eq!(outcome.status, Some(7));
        assert_eq!(folder.list(""), ["main.hcl"]);
    }
}

#[test]
fn a_program_may_come_from_standard_input() {
    let folder = Folder::with(&[("lib.hcl", "(def x 5) (export x)")]);
    for engine in ENGINES {
        let arguments = ["run", "--lang", "hcl", "--engine", engine, "-"];
        let outcome = folder.polylisp_with_input(&arguments, "(import (x) \"./lib.hcl\")\n(x)");
        assert!(outcome.failure().contains("<stdin>:2:1"));
    }
}

#[test]
fn wrong_usage_has_status_2() {
    let folder = Folder::with(&[("main.hcl", ""), ("notes.txt", "")]);
    for arguments in [
        &["run", "notes.txt"][..],
        &["run", "-"],
        &["run", "--sandbox", "--engine", "node", "main.hcl"],
        &["run", "--time-limit", "1", "main.hcl"],
        &["run", "--sandbox", "--time-limit", "0", "main.hcl"],
        &["eval", "1"],
    ] {
        assert_eq!(folder.polylisp(arguments).status, Some(2), "{arguments:?}");
    }
    let missing = folder.polylisp(&["run", "absent.hcl"]).failure();
    assert_eq!(missing, "error: cannot read absent.hcl: no such file or directory\n");
}

#[test]
fn output_is_whole_and_in_order_at_exit() {
    let main = r#"process.stdout.write("x".repeat(500000)); console.error("a");
        require("fs").writeSync(1, "b\n"); console.log("c"); process.exit(0);"#;
    let folder = Folder::with(&[("main.cjs", main)]);
    for engine in ENGINES {
        let line = r#""$0" run --engine "$1" main.cjs 2>&1 | (sleep 0.2; cat)"#;
        let printed =
            finish(&mut folder.command("sh", &["-c", line, BINARY, engine]), "").success();
        assert_eq!(printed.trim_start_matches('x'), "a\nb\nc\n");
        assert_eq!(printed.len(), 500_006);
    }
}

#[test]
fn a_closed_pipe_ends_the_program_in_silence() {
    for write in
        ["console.log('y')", "process.stdout.write('y\\n')", "require('fs').writeSync(1, 'y\\n')"]
    {
        let folder = Folder::with(&[("main.cjs", &format!("for (;;) {write};"))]);
        for engine in ENGINES {
            let (mut child, _) = started(&folder, engine);
            drop(child.stdout.take());
            let output = child.wait_with_output().unwrap();
            assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]), "{write}");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_one_line() {
    let folder = Folder::with(&[("main.hcl", "(console.log 1)")]);
    for engine in ENGINES {
        let line = r#""$0" run --engine "$1" main.hcl >/dev/full"#;
        let stderr = finish(&mut folder.command("sh", &["-c", line, BINARY, engine]), "").failure();
        assert_eq!(stderr, "error: cannot write the output: no space left on device\n");
    }
}

#[test]
fn signals_reach_the_program() {
    let folder =
        Folder::with(&[("main.cjs", "console.log(process.pid); setInterval(() => {}, 99);")]);
    for engine in ENGINES {
        let (child, _) = started(&folder, engine);
        signal(child.id(), libc::SIGTERM);
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.signal(), &*output.stderr), (Some(libc::SIGTERM), &b""[..]));
    }

    let (child, node) = started(&folder, "node");
    signal(node.parse().unwrap(), libc::SIGKILL);
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(137));
    assert_eq!(String::from_utf8_lossy(&output.stderr), "error: Node was killed by signal 9\n");

    let handles = r#"process.on("SIGTERM", () => (console.log("bye"), process.exit(4)));
        console.log("ready"); setInterval(() => {}, 99);"#;
    folder.write("main.cjs", handles);
    let (mut child, _) = started(&folder, "node");
    signal(child.id(), libc::SIGTERM);
    let mut rest = String::new();
    child.stdout.take().unwrap().read_to_string(&mut rest).unwrap();
    assert_eq!((child.wait().unwrap().code(), rest.as_str()), (Some(4), "bye\n"));
}

#[test]
fn a_missing_or_old_node_is_one_line_and_the_default_does_without() {
    let folder = Folder::with(&[("main.hcl", "(console.log 1)")]);
    let run = |arguments: &[&str]| {
        finish(folder.command(BINARY, arguments).env("PATH", folder.path("bin")), "")
    };
    assert_eq!(run(&["run", "main.hcl"]).success(), "1\n");
    let missing = run(&["run", "--engine", "node", "main.hcl"]).failure();
    assert!(missing.contains("not on the PATH") && missing.lines().count() == 1, "{missing}");

    for (script, expected) in
        [("echo H18.19.0 >&3", "Node 18.19.0 is too old"), ("exit 9", "Node 20")]
    {
        folder.write("bin/node", format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(folder.path("bin/node"), PermissionsExt::from_mode(0o755))
            .unwrap();
        let stderr = run(&["run", "main.hcl"]).failure();
        assert!(stderr.contains(expected) && stderr.lines().count() == 1, "{stderr}");
    }
}

#[test]
fn node_shows_no_trace_of_how_it_was_started() {
    let main = r#"const ours = Object.keys(process.env).filter((name) => name.startsWith("POLYLISP"));
        console.log(typeof fs, typeof globalThis.module, ours, require.main === module);"#;
    prints(&[("main.cjs", main)], "undefined undefined [] true\n");
}

#[test]
fn shen_writes_through_a_stream_that_the_program_has_changed() {
    let main = r#"(output "a~%")
        (js.raw.eval "{ const out = process.stdout, write = out.write.bind(out); out.write = (text) => write('>' + text); }")
        (output "b~%")"#;
    prints(&[("main.shen", main)], "a\n>b\n");
}
