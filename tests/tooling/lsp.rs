//! Drives the language server over its protocol.

use serde_json::{Value, json};

use super::client::Client;

/// What each diagnostic marks.
fn marked(client: &mut Client, name: &str) -> Vec<String> {
    let diagnostics = client.diagnostics(name);
    diagnostics.iter().map(|it| client.slice(name, &it["range"]).to_owned()).collect()
}

fn hover(client: &mut Client, name: &str, place: &str) -> String {
    let hover = client.ask("hover", name, place, json!({})).unwrap();
    hover["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

fn definition(client: &mut Client, name: &str, place: &str) -> String {
    let location = client.ask("definition", name, place, json!({})).unwrap();
    client.describe(&location)
}

fn renamed(files: &[(&str, &str)], place: &str, new: &str) -> Result<Vec<String>, String> {
    let mut client = Client::start(files);
    let edit = client.ask("rename", files[0].0, place, json!({ "newName": new }))?;
    Ok(client.all_edited(&edit))
}

#[test]
fn a_session_starts_survives_nonsense_and_ends() {
    let mut client = Client::start(&[("a.hcl", "")]);
    assert_eq!(client.capabilities["positionEncoding"], "utf-16");
    assert!(client.request("no/such", json!({})).unwrap_err().contains("not supported"));
    assert!(client.request("textDocument/hover", json!(7)).is_err());
    client.notify("textDocument/didChange", json!({}));
    let far = json!({ "textDocument": { "uri": client.uri("a.hcl") }, "position": { "line": 9, "character": 9 } });
    assert_eq!(client.request("textDocument/hover", far), Ok(Value::Null));
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    client.notify("exit", Value::Null);
    assert!(client.server.wait().unwrap().success());
}

#[test]
fn diagnostics_follow_the_text_as_it_is_typed() {
    let mut client = Client::start(&[("a b.hcl", "(def total 1)\r\n(if \"😀é\" (not))\r\n(if 1)")]);
    assert_eq!(marked(&mut client, "a b.hcl"), ["(if \"😀é\" (not))", "(if 1)"]);
    client.change("a b.hcl", "(def total (# (x)\n  (+ x\n\n(total \"😀\" conosle)");
    assert_eq!(marked(&mut client, "a b.hcl"), ["(", "(total \"😀\" conosle)", "conosle"]);
    client.change("a b.hcl", "(def total 1)");
    assert_eq!(marked(&mut client, "a b.hcl"), [""; 0]);
    client.change("a b.hcl", ")");
    assert_eq!(marked(&mut client, "a b.hcl"), [")"]);
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("a b.hcl") } }),
    );
    assert_eq!(marked(&mut client, "a b.hcl"), [""; 0]);
}

#[test]
fn an_unsaved_change_shows_in_the_files_that_import_it() {
    let mut client = Client::start(&[
        ("a.hcl", "(import (f) \"./b.dax\") (f)"),
        ("b.dax", "(define f () 1) (export f)"),
    ]);
    assert_eq!(marked(&mut client, "a.hcl"), [""; 0]);
    client.open("b.dax");
    assert_eq!(marked(&mut client, "a.hcl"), [""; 0]);
    client.change("b.dax", "(define g () 1) (export g)");
    assert_eq!(marked(&mut client, "a.hcl"), ["f"]);
}

#[test]
fn columns_are_counted_as_the_client_asks() {
    for (encoding, column) in [("utf-8", 16), ("utf-16", 13), ("utf-32", 12)] {
        let offer = json!({ "general": { "positionEncodings": [encoding] } });
        let mut client = Client::offering(offer, &[("a.pocket", "(print \"😀é\" nope)")]);
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        assert_eq!(client.diagnostics("a.pocket")[0]["range"]["start"]["character"], column);
    }
}

#[test]
fn shen_files_with_signatures_are_type_checked() {
    let mut client =
        Client::start(&[("a.shen", "(define f\n  {number --> string}\n  X -> (+ X 1))")]);
    assert_eq!(marked(&mut client, "a.shen"), [""; 0]);
    let errors = client.diagnostics("a.shen");
    assert!(errors[0]["message"].as_str().unwrap().contains("type error"), "{errors:?}");
    assert_eq!(errors[0]["range"]["start"]["line"], 2);
    client.change("a.shen", "(define f\n  {number --> number}\n  X -> (+ X 1))");
    assert_eq!(client.diagnostics("a.shen"), errors, "it stays until the checker has spoken");
    assert_eq!(marked(&mut client, "a.shen"), [""; 0]);
}

#[test]
fn opening_a_file_lets_it_do_nothing() {
    let writes =
        "(when-compiling (print \"noise\") ((get (require 'fs) 'writeFileSync) \"made\" \"x\"))";
    let rule = "(datatype t if (cons? (write-to-file \"made\" [1])) ___ X : t;)\n(define f {number --> t} X -> X)";
    let mut client = Client::start(&[
        ("a.dax", writes),
        ("b.shen", rule),
        ("c.dax", "(when-compiling (while true))"),
    ]);
    assert_eq!(client.diagnostics("a.dax").len(), 1);
    client.open("b.shen");
    assert_eq!((client.diagnostics("b.shen").len(), client.diagnostics("b.shen").len()), (0, 1));
    assert!(!client.folder.path("made").exists());
    client.open("c.dax");
    assert!(hover(&mut client, "c.dax", "wh‸ile").contains("as long as"));
}

#[test]
fn hover_documents_built_ins_and_definitions() {
    let shen = "\\\\ Not this.\n\n\\\\ Twice `X`.\n(define double\n  {number --> number}\n  X -> (* 2 X))\n(reverse [\"😀\" (double 1)])";
    let mut client =
        Client::start(&[("a.shen", shen), ("b.ljsp", "[\"nth\", 1]"), ("c.hcl", "(car x)")]);
    assert!(
        hover(&mut client, "a.shen", "rev‸erse")
            .starts_with("```shen\n(reverse List)\n```\n\nThe items")
    );
    let expected = "```shen\n(define double {number --> number} …\n```\n\nTwice `X`.\n\n*function*";
    assert_eq!(hover(&mut client, "a.shen", "(‸double 1"), expected);
    assert_eq!(hover(&mut client, "a.shen", "Not ‸this"), "");
    assert!(hover(&mut client, "b.ljsp", "n‸th").contains("[\"nth\", list, index]"));
    assert!(hover(&mut client, "c.hcl", "c‸ar").contains("Also called `first`"));
}

#[test]
fn completion_offers_what_is_in_scope_even_in_an_open_form() {
    let cases = [
        (
            "a.hcl",
            "(def other (# (hidden) 1))\n(def f (# (my-arg) (+ my-",
            "(+ my-‸",
            "my-",
            "my-arg",
            "cons",
        ),
        (
            "a.dax",
            "(define other (hidden) 1)\n(define f (my-arg)\n  (+ 1 ",
            "(+ 1 ‸",
            "",
            "my-arg",
            "almost",
        ),
        ("a.shen", "(define other\n  hidden -> 1\n  [Arg] -> (+ A", "(+ A‸", "A", "Arg", "reverse"),
        (
            "a.pocket",
            "(defn other [hidden] 1) (fn [my-arg] (m 1))",
            "(m‸ 1",
            "m",
            "my-arg",
            "modulo",
        ),
        (
            "a.ljsp",
            r#"["defn", "other", ["hidden"], 1] ["fn", ["arg"], "a"]"#,
            "\"a‸\"]",
            "\"a\"",
            "arg",
            "conj",
        ),
    ];
    for (name, text, place, replaced, local, builtin) in cases {
        let mut client = Client::start(&[(name, text)]);
        let items = client.ask("completion", name, place, json!({})).unwrap();
        let has = |label: &str| items.as_array().unwrap().iter().any(|item| item["label"] == label);
        assert_eq!(items[0]["label"], local, "{name}");
        assert_eq!(client.slice(name, &items[0]["textEdit"]["range"]), replaced);
        assert!(has("other") && has(builtin) && !has("hidden"), "{name}");
    }
    let mut client = Client::start(&[
        ("a.hcl", "(import m \"./b.pocket\") m.a ; note"),
        ("b.pocket", "(def answer 42)"),
    ]);
    assert_eq!(client.ask("completion", "a.hcl", "m.a‸", json!({})).unwrap()[0]["label"], "answer");
    assert_eq!(client.ask("completion", "a.hcl", "no‸te", json!({})), Ok(Value::Null));
}

const PROJECT: [(&str, &str); 5] = [
    (
        "a.hcl",
        "(import (add-up (half halve)) \"./lib/d.shen\")\n(import m \"./b.dax\")\n[\"😀\" (add-up (halve 1)) m.twice]",
    ),
    ("b.dax", "(import (addUp) \"./lib/d.shen\")\n(define twice (x) (addUp x))\n(export twice)"),
    (
        "c.shen",
        "(load \"lib/d.shen\")\n(map (fn add-up) [add-up])\n(js.get (js.import \"./b.dax\") \"twice\")",
    ),
    ("lib/d.shen", "(define half X -> X)\n(define add-up\n  0 -> 0\n  X -> (add-up (half X)))"),
    ("other.shen", "(define add-up -> unrelated)"),
];

#[test]
fn definitions_are_found_across_files_and_languages() {
    let mut client = Client::start(&PROJECT);
    assert_eq!(definition(&mut client, "a.hcl", "😀\" (‸add-up"), "lib/d.shen:2:add-up");
    assert_eq!(definition(&mut client, "a.hcl", "(halve‸ 1"), "lib/d.shen:1:half");
    assert_eq!(definition(&mut client, "a.hcl", "m.tw‸ice"), "b.dax:2:twice");
    assert_eq!(definition(&mut client, "a.hcl", "./b‸.dax"), "b.dax:1:");
    assert_eq!(definition(&mut client, "b.dax", "(add‸Up x"), "lib/d.shen:2:add-up");
    assert_eq!(definition(&mut client, "c.shen", "fn add‸-up"), "lib/d.shen:2:add-up");
    assert_eq!(definition(&mut client, "c.shen", "tw‸ice"), "b.dax:2:twice");
    assert_eq!(definition(&mut client, "lib/d.shen", "(half ‸X"), "lib/d.shen:4:X");
}

#[test]
fn references_and_renaming_reach_the_whole_project() {
    let mut client = Client::start(&PROJECT);
    let context = json!({ "context": { "includeDeclaration": false } });
    let found = client.ask("references", "a.hcl", "😀\" (‸add-up", context).unwrap();
    let found: Vec<_> = found.as_array().unwrap().iter().map(|it| client.describe(it)).collect();
    assert_eq!(
        found,
        ["lib/d.shen:4:add-up", "a.hcl:3:add-up", "b.dax:2:addUp", "c.shen:2:add-up"]
    );
    let lit = client.ask("documentHighlight", "a.hcl", "😀\" (‸add-up", json!({})).unwrap();
    assert_eq!(lit.as_array().unwrap().len(), 2);
    let offer = client.ask("prepareRename", "a.hcl", "m.tw‸ice", json!({})).unwrap();
    assert_eq!(client.slice("a.hcl", &offer["range"]), "twice");

    let mut expected =
        PROJECT.map(|(_, text)| text.replace("add-up", "sum-all").replace("addUp", "sumAll"));
    expected[2] = expected[2].replace("[sum-all]", "[add-up]");
    expected[4] = PROJECT[4].1.into();
    assert_eq!(renamed(&PROJECT, "😀\" (‸add-up", "sum-all").unwrap(), expected);
    assert_eq!(
        renamed(&PROJECT, "(‸half", "part").unwrap(),
        PROJECT.map(|(_, text)| text.replace("half", "part"))
    );
}

#[test]
fn renaming_respects_each_language() {
    let rename = |name, text, place, new| renamed(&[(name, text)], place, new).unwrap().remove(0);
    assert_eq!(
        rename("a.hcl", "(def x 1) (let (x x) x.x) {x x}", "def ‸x", "y"),
        "(def y 1) (let (x y) x.x) {x y}"
    );
    assert_eq!(
        rename("a.dax", "(define f () 'f) (define-macro m (f) `(f ,f)) (m f: f)", "define ‸f", "g"),
        "(define g () 'f) (define-macro m (f) `(g ,f)) (m f: g)"
    );
    assert_eq!(
        rename(
            "a.shen",
            "(package p [] (define f -> (set f (f)))) (p.f) (define f -> f)",
            "define ‸f",
            "g"
        ),
        "(package p [] (define g -> (set f (g)))) (p.g) (define f -> f)"
    );
    assert_eq!(
        rename("a.pocket", "(def x 1) (fn [] (do (def x (+ x 1)) x))", "def ‸x", "y"),
        "(def y 1) (fn [] (do (def x (+ y 1)) x))"
    );
    assert_eq!(
        rename("a.ljsp", r#"["fn", ["x"], ["x", {"x": "x"}]]"#, "[\"‸x", "say \"hi\""),
        r#"["fn", ["say \"hi\""], ["say \"hi\"", {"x": "x"}]]"#
    );
}

#[test]
fn a_name_is_followed_into_a_package_that_takes_over_another_s_externals() {
    let text = "(package a [f] (define f -> 1)) (package b (external a) (f))";
    assert_eq!(
        renamed(&[("a.shen", text)], "define ‸f", "g").unwrap(),
        [text.replace("[f]", "[g]").replace("f ->", "g ->").replace("(f)", "(g)")]
    );
}

#[test]
fn a_rename_that_would_change_the_program_is_refused() {
    let refusal = |name, text, place, new| renamed(&[(name, text)], place, new).unwrap_err();
    assert!(refusal("a.hcl", "(def x 1) (# (y) (+ x y))", "‸x", "y").contains("would change"));
    assert!(
        refusal("a.hcl", "(def x 1) (console.log x)", "‸x", "console").contains("would change")
    );
    assert!(refusal("a.hcl", "(def x 1)", "‸x", "two words").contains("cannot stand"));
    assert!(refusal("a.hcl", "(def x 1)", "‸x", "cons").contains("built into"));
    assert!(refusal("a.hcl", "(cons 1 [])", "‸cons", "x").contains("built in"));
    assert!(refusal("a.shen", "(define f X -> X)", "‸X", "lower").contains("cannot stand"));
    assert!(refusal("a.dax", "(fn (:key) key)", " ‸key", "k").contains("callers"));
}

#[test]
fn symbols_of_a_file_and_of_the_project() {
    let text = "(define outer (x)\n  (define inner () x)\n  inner)\n(define-macro m () 1)\n(define limit 3)";
    let mut client = Client::start(&[("a.dax", text), ("b.shen", "(datatype limits ___ a : b;)")]);
    let symbols = client.ask("documentSymbol", "a.dax", "", json!({})).unwrap();
    let names: Vec<_> = symbols.as_array().unwrap().iter().map(|it| it["name"].clone()).collect();
    assert_eq!(names, ["outer", "m", "limit"]);
    assert_eq!(client.slice("a.dax", &symbols[0]["children"][0]["range"]), "(define inner () x)");
    let found = client.request("workspace/symbol", json!({ "query": "LIM" })).unwrap();
    let found: Vec<_> =
        found.as_array().unwrap().iter().map(|it| client.describe(&it["location"])).collect();
    assert_eq!(found, ["a.dax:5:limit", "b.shen:1:limits"]);
}

#[test]
fn a_suggestion_is_a_quick_fix() {
    let mut client = Client::start(&[("a.ljsp", "[\"prnit\", 1]")]);
    let diagnostics = client.diagnostics("a.ljsp");
    let range = diagnostics[0]["range"].clone();
    let params = json!({ "range": range, "context": { "diagnostics": diagnostics } });
    let actions = client.ask("codeAction", "a.ljsp", "", params).unwrap();
    assert_eq!(client.all_edited(&actions[0]["edit"]), ["[\"print\", 1]"]);
}

#[test]
fn formatting_edits_only_white_space() {
    let mut client = Client::start(&[("a.dax", "(when \"😀\"  \r\nb\r\n   \r\n\t\"x\r\n  y\")")]);
    let mut params = json!({ "options": { "tabSize": 8, "insertSpaces": true } });
    let edits = client.ask("formatting", "a.dax", "", params.clone()).unwrap();
    assert_eq!(client.edited("a.dax", &edits), "(when \"😀\"\r\n  b\r\n\r\n  \"x\r\n  y\")\n");
    params["range"] =
        json!({ "start": { "line": 1, "character": 0 }, "end": { "line": 2, "character": 0 } });
    let edits = client.ask("rangeFormatting", "a.dax", "", params.clone()).unwrap();
    assert_eq!(client.edited("a.dax", &edits), "(when \"😀\"  \r\n  b\r\n   \r\n\t\"x\r\n  y\")");
    client.change("a.dax", "(when a\nb");
    assert_eq!(client.ask("formatting", "a.dax", "", params), Ok(Value::Null));
}
