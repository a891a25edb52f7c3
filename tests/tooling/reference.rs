//! Writes `docs/reference` from the tables that hover and completion use, and keeps it current.

use polylisp_compiler::dialect::{Builtin, Dialect};
use polylisp_compiler::dialects;

use crate::support::repository;

const COMMAND: &str = "UPDATE_REFERENCE=1 cargo test --test tooling reference";

fn code(text: &str) -> String {
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}

fn row(dialect: &dyn Dialect, Builtin { names, parameters, summary }: Builtin) -> String {
    let editing = dialect.editing();
    let usage = parameters.map_or(editing.spell(names[0]), |it| editing.usage(names[0], it));
    let others: Vec<_> = names[1..].iter().map(|name| code(name)).collect();
    let also =
        if others.is_empty() { String::new() } else { format!(" Also {}.", others.join(", ")) };
    let cells = [code(&usage), format!("{summary}{also}")].map(|cell| cell.replace('|', "\\|"));
    format!("| {} |\n", cells.join(" | "))
}

fn page(dialect: &dyn Dialect) -> String {
    let rows: String =
        dialect.builtins().into_iter().map(|builtin| row(dialect, builtin)).collect();
    let title = dialect.language().title;
    format!(
        "# {title}: built-ins\n\nGenerated from the compiler's table by `{COMMAND}`.\n\n\
         | use | meaning |\n| --- | --- |\n{rows}"
    )
}

#[test]
fn the_reference_is_current() {
    let folder = repository().join("docs/reference");
    for &dialect in dialects() {
        let (path, page) = (folder.join(format!("{}.md", dialect.language().name)), page(dialect));
        if std::env::var_os("UPDATE_REFERENCE").is_some() {
            std::fs::create_dir_all(&folder).unwrap();
            std::fs::write(&path, &page).unwrap();
        }
        let is_current = std::fs::read_to_string(&path).is_ok_and(|text| text == page);
        assert!(is_current, "{} is out of date: run `{COMMAND}`", path.display());
    }
}
