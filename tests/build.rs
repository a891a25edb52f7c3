//! `polylisp build` and `polylisp hcl`: what they write, and what they refuse to.

mod support;

use support::{BINARY, Folder, finish, repository};

fn project() -> Folder {
    Folder::with(&[
        (
            "src/main.hcl",
            r#"(import (add-up) "./lib/sum.hcl") (import (shout) "./plain.cjs") (console.log (shout (add-up 1 2)))"#,
        ),
        ("src/lib/sum.hcl", "(def add-up (# (a b) (+ a b))) (export add-up)"),
        ("src/plain.cjs", "exports.shout = (x) => `${x}!`;"),
        ("src/package.json", "{}"),
    ])
}

#[test]
fn a_folder_is_mirrored_in_each_module_format() {
    for (format, main) in [("esm", "out/main.mjs"), ("cjs", "out/main.cjs")] {
        for minify in [&[][..], &["--minify"]] {
            let folder = project();
            folder
                .polylisp(&[&["build", "src", "-o", "out", "--format", format], minify].concat())
                .success();
            assert_eq!(folder.node(&[main]).success(), "3!\n");
            assert_eq!(folder.list("out").len(), 3, "{:?}", folder.list("out"));
        }
    }
}

#[test]
fn an_import_from_outside_the_folder_stays_inside_the_output() {
    let folder = project();
    folder.write(
        "app/start.hcl",
        r#"(import sum "../src/lib/sum.hcl") (console.log (sum.addUp 4 5))"#,
    );
    folder.polylisp(&["build", "app", "-o", "out"]).success();
    assert_eq!(folder.node(&["out/app/start.mjs"]).success(), "9\n");
}

#[test]
fn one_output_file_holds_all_the_lisp() {
    let folder = Folder::with(&[
        (
            "src/main.hcl",
            r#"(import (ping) "./ping.hcl") (import (unit) "./old.hcl") (def Math 1)
            (console.log (ping 4) unit (require (compile "hen.hcl")).egg)"#,
        ),
        ("src/ping.hcl", r#"(def ping (# (n) (+ 3 (sqrt n)))) (export ping)"#),
        ("src/old.hcl", r#"(set exports.unit (type "cm"))"#),
        (
            "src/hen.hcl",
            r#"(set exports.name "hen") (set exports.egg (require (compile "egg.hcl")))"#,
        ),
        ("src/egg.hcl", r#"(set module.exports (require (compile "hen.hcl")).name)"#),
    ]);
    for (format, name) in [("esm", "one.mjs"), ("cjs", "one.cjs"), ("iife", "one.js")] {
        folder.polylisp(&["build", "src/main.hcl", "--format", format, "-o", name]).success();
        let elsewhere = Folder::with(&[(name, &folder.read(name))]);
        assert_eq!(elsewhere.node(&[name]).success(), "5 string hen\n", "{format}");
    }
}

#[test]
fn modules_in_a_cycle_see_each_other() {
    let folder = Folder::with(&[
        (
            "even.hcl",
            r#"(import (odd) "./odd.hcl") (def even (# (n) (if (=0 n) true (odd (--1 n))))) (export even) (console.log (even 6))"#,
        ),
        (
            "odd.hcl",
            r#"(import (even) "./even.hcl") (def odd (# (n) (if (=0 n) false (even (--1 n))))) (export odd)"#,
        ),
    ]);
    for (flags, output) in [
        (&["--format", "esm"][..], "even.mjs"),
        (&["--format", "cjs"], "even.cjs"),
        (&["--format", "iife"], "even.js"),
        (&["-o", "all.mjs"], "all.mjs"),
    ] {
        folder.polylisp(&[&["build", "even.hcl"], flags].concat()).success();
        assert_eq!(folder.node(&[output]).success(), "true\n", "{output}");
    }
}

#[test]
fn shen_modules_share_one_runtime() {
    let folder = Folder::with(&[
        (
            "main.hcl",
            r#"(import (twice) "./a.shen") (import (four) "./b.shen") (console.log (twice 1) (four 1))"#,
        ),
        ("a.shen", "(define twice X -> (* 2 X))"),
        ("b.shen", "(define four X -> (twice (twice X)))"),
    ]);
    for (flags, output) in [
        (&["-o", "out"][..], "out/main.mjs"),
        (&["--format", "cjs"], "main.cjs"),
        (&["-o", "one.mjs"], "one.mjs"),
    ] {
        folder.polylisp(&[&["build", "main.hcl"], flags].concat()).success();
        assert_eq!(folder.node(&[output]).success(), "2 4\n", "{output}");
    }
}

#[test]
fn source_maps_lead_node_back_to_the_source() {
    let folder = Folder::with(&[(
        "my é.hcl",
        "(def fail\n  (# (n)\n    (console.log \"é\") (error n)))\n(fail \"no\")",
    )]);
    for minify in [&[][..], &["--minify"]] {
        folder.polylisp(&[&["build", "my é.hcl", "-o", "out/a b.mjs"], minify].concat()).success();
        let report = folder.node(&["--enable-source-maps", "out/a b.mjs"]).failure();
        assert!(report.contains("my é.hcl:3:23"), "{report}");
        let json = folder.read("out/a b.mjs.map");
        let map = oxc_sourcemap::SourceMap::from_json_string(&json).unwrap();
        assert_eq!(map.get_source_content(0).unwrap().to_string(), folder.read("my é.hcl"));
    }
    folder.polylisp(&["build", "my é.hcl", "-o", "bare/x.mjs", "--no-source-map"]).success();
    assert_eq!(folder.list("bare"), ["x.mjs"]);
}

#[test]
fn an_error_leaves_every_old_output_alone() {
    let folder = project();
    folder.polylisp(&["build", "src", "-o", "out"]).success();
    let before = (folder.list("out"), folder.read("out/main.mjs"));
    folder.write("src/main.hcl", r#"(import (add-op) "./lib/sum.hcl")"#);
    let report = folder.polylisp(&["build", "src", "-o", "out"]).failure();
    assert!(
        report.contains("src/main.hcl:1:10") && report.contains("did you mean `add-up`?"),
        "{report}"
    );
    assert_eq!((folder.list("out"), folder.read("out/main.mjs")), before);
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::with(&[
        ("a.hcl", r#"(import x "./a.mjs")"#),
        ("a.mjs", "// mine"),
        ("b.hcl", "1"),
        ("b.dax", "1"),
        ("c.js", "1"),
    ]);
    std::os::unix::fs::symlink("b.hcl", folder.path("link.mjs")).unwrap();
    for arguments in [
        &["build", "a.hcl"][..],
        &["build", "b.hcl", "-o", "b.hcl"],
        &["build", "b.hcl", "-o", "link.mjs"],
        &["hcl", "c.js"],
    ] {
        assert!(
            folder.polylisp(arguments).failure().contains("is an input of this build"),
            "{arguments:?}"
        );
    }
    assert!(folder.polylisp(&["build", "b.hcl", "b.dax"]).failure().contains("two sources"));
    assert_eq!(
        [folder.read("a.mjs"), folder.read("b.hcl"), folder.read("c.js")],
        ["// mine", "1", "1"]
    );
}

#[test]
fn a_fault_of_the_disk_is_one_line() {
    let folder = Folder::with(&[("a.hcl", "1"), ("empty/readme.txt", "")]);
    for (arguments, message) in [
        (
            &["build", "absent.hcl"][..],
            "error: cannot read absent.hcl: no such file or directory\n",
        ),
        (&["build", "empty"], "error: empty holds no source files\n"),
        (
            &["build", "a.hcl", "-o", "a.hcl/x.mjs"],
            "error: cannot write a.hcl/x.mjs.map: file exists\n",
        ),
        #[cfg(target_os = "linux")]
        (
            &["build", "a.hcl", "-o", "/dev/full"],
            "error: cannot write /dev/full: no space left on device\n",
        ),
    ] {
        assert_eq!(folder.polylisp(arguments).failure(), message);
    }
    assert_eq!(folder.polylisp(&["build", "a.hcl", "a.hcl", "-o", "x.mjs"]).status, Some(2));
}

#[test]
fn hcl_writes_beside_the_source_and_runs_it() {
    let folder = Folder::with(&[
        (
            "main.hcl",
            r#"(def answer (require (compile "lib/answer.hcl"))) (console.log answer (rest (rest process.argv)))"#,
        ),
        ("lib/answer.hcl", "(set module.exports 42)"),
    ]);
    assert_eq!(folder.polylisp(&["hcl", "-n", "main.hcl", "x"]).success(), "42 [ 'x' ]\n");
    assert_eq!(folder.list("lib"), ["answer.hcl", "answer.js"]);
    assert!(
        folder.read("main.js").contains("// (def answer")
            && folder.read("main.js").contains("var answer")
    );
    for flag in ["--minify", "--browser"] {
        assert_eq!(folder.polylisp(&["hcl", "main.hcl", flag]).success(), "");
        assert_eq!(folder.node(&["main.js"]).success(), "42 []\n");
    }
    assert!(folder.read("main.js").starts_with("(() => {"));
}

#[test]
fn hcl_answers_to_a_link_of_its_name() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink(BINARY, folder.path("hcl")).unwrap();
    let run = |arguments: &[&str], input: &str| {
        finish(&mut folder.command(folder.path("hcl"), arguments), input).success()
    };
    assert!(run(&["-v"], "").starts_with("Hot Cocoa Lisp version"));
    assert!(run(&["--help"], "").contains("--run-with-node"));
    assert_eq!(run(&["-d"], "(* 6 7)\n"), "js: 6 * 7;\n42\n");
}

#[test]
fn underscore_is_the_installed_package() {
    let folder = Folder::with(&[("main.hcl", "(console.log (map (range 3) +1))")]);
    assert!(
        folder.polylisp(&["hcl", "-nu", "main.hcl"]).failure().contains("npm install underscore")
    );
    std::os::unix::fs::symlink(repository().join("node_modules"), folder.path("node_modules"))
        .unwrap();
    assert_eq!(folder.polylisp(&["hcl", "-nu", "main.hcl"]).success(), "[ 1, 2, 3 ]\n");
    assert_eq!(folder.polylisp_with_input(&["hcl", "-u"], "(range 2)\n").success(), "[ 0 1 ]\n");
}
