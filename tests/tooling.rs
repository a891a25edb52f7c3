//! `fmt`, `check`, `lsp`, shell completions and the reference of built-ins.

mod support;

mod tooling {
    mod bindings;
    mod check;
    mod client;
    mod corpus;
    mod format;
    mod layouts;
    mod lsp;
    mod protocol;
    mod reference;
}

#[test]
fn each_shell_gets_a_script_that_knows_the_commands() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = support::Folder::with(&[]).polylisp(&["completions", shell]).success();
        assert!(script.contains("fmt") && script.contains("engine"), "{shell}");
    }
}
