use super::Printer;
use super::expr::LINE_WIDTH;
use super::precedence::{Level, fits};
use crate::js::{Expr, For, If, Keyword, Stmt, Try};

/// Whether `if (test) statement` needs no braces: it only jumps, and fits on a line.
fn is_short_jump(test: &Expr, statement: &Stmt) -> bool {
    let room = &mut (LINE_WIDTH as isize);
    fits(test, room)
        && match statement {
            Stmt::Return(Some(value)) | Stmt::Throw(value) => fits(value, room),
            _ => matches!(statement, Stmt::Return(None) | Stmt::Break(_) | Stmt::Continue(_)),
        }
}

impl Printer {
    pub fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            self.start_line();
            self.statement(statement);
            self.push("\n");
        }
    }

    pub(super) fn block(&mut self, statements: &[Stmt]) {
        if statements.is_empty() {
            return self.push("{}");
        }
        self.push("{\n");
        self.indent();
        self.statements(statements);
        self.dedent();
        self.start_line();
        self.push("}");
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Function(function, span) => {
                self.mark(*span);
                self.function(function);
            }
            Stmt::If(branch) => self.branches(branch),
            Stmt::For(looped) => self.for_loop(looped),
            Stmt::ForEach(each) => {
                self.push(if each.awaits { "for await (" } else { "for (" });
                self.clause(&each.variable);
                self.push(" ");
                self.push(each.word);
                self.prefixed(" ", &each.subject, Level::Assign);
                self.push(") ");
                self.block(&each.body);
            }
            Stmt::DoWhile(body, test) => {
                self.push("do ");
                self.block(body);
                self.prefixed(" while (", test, Level::Comma);
                self.push(");");
            }
            Stmt::Switch(subject, cases) => self.switch(subject, cases),
            Stmt::Block(statements) => self.block(statements),
            Stmt::Labelled(label, inner) => {
                self.push(label);
                self.push(": ");
                self.statement(inner);
            }
            Stmt::Try(attempt) => self.attempt(attempt),
            _ => {
                self.clause(statement);
                self.push(";");
            }
        }
    }

    /// A statement that ends in a semicolon, without it.
    fn clause(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Expr(expr) => {
                self.statement_start = Some(self.here());
                self.expr(expr, Level::Comma);
            }
            Stmt::Declare(keyword, declaration) => {
                let (target, value) = &**declaration;
                let keyword = match keyword {
                    Keyword::Const => "const ",
                    Keyword::Let => "let ",
                    Keyword::Var => "var ",
                };
                self.mark(value.as_ref().map(|value| value.span).unwrap_or_default());
                self.prefixed(keyword, target, Level::Assign);
                if let Some(value) = value {
                    self.prefixed(" = ", value, Level::Assign);
                }
            }
            Stmt::Break(label) | Stmt::Continue(label) => {
                self.push(if matches!(statement, Stmt::Break(_)) { "break" } else { "continue" });
                if let Some(label) = label {
                    self.push(" ");
                    self.push(label);
                }
            }
            Stmt::Return(None) => self.push("return"),
            Stmt::Return(Some(value)) | Stmt::Throw(value) => {
                self.mark(value.span);
                let keyword =
                    if matches!(statement, Stmt::Throw(_)) { "throw " } else { "return " };
                self.prefixed(keyword, value, Level::Assign);
            }
            Stmt::Debugger => self.push("debugger"),
            Stmt::Raw(parts) => self.raw(parts),
            _ => {}
        }
    }

    fn branches(&mut self, mut branch: &If) {
        loop {
            self.mark(branch.test.span);
            self.prefixed("if (", &branch.test, Level::Comma);
            self.push(") ");
            match (&branch.then[..], &branch.otherwise[..]) {
                ([jump], []) if is_short_jump(&branch.test, jump) => return self.statement(jump),
                (then, []) => return self.block(then),
                (then, otherwise) => {
                    self.block(then);
                    self.push(" else ");
                    let [Stmt::If(next)] = otherwise else { return self.block(otherwise) };
                    branch = next;
                }
            }
        }
    }

    fn for_loop(&mut self, looped: &For) {
        self.mark(looped.test.span);
        if looped.start.is_none() && looped.step.is_none() {
            self.prefixed("while (", &looped.test, Level::Comma);
        } else {
            self.push("for (");
            let outer = std::mem::replace(&mut self.forbids_in, true);
            looped.start.iter().for_each(|start| self.clause(start));
            self.forbids_in = outer;
            self.prefixed("; ", &looped.test, Level::Comma);
            self.push(";");
            looped.step.iter().for_each(|step| self.prefixed(" ", step, Level::Comma));
        }
        self.push(") ");
        self.block(&looped.body);
    }

    fn switch(&mut self, subject: &Expr, cases: &[(Option<Expr>, Vec<Stmt>)]) {
        self.prefixed("switch (", subject, Level::Comma);
        self.push(") {\n");
        self.indent();
        for (key, body) in cases {
            self.start_line();
            match key {
                Some(key) => self.prefixed("case ", key, Level::Comma),
                None => self.push("default"),
            }
            if let [Stmt::Block(block)] = &body[..] {
                self.push(": ");
                self.block(block);
                self.push("\n");
            } else {
                self.push(":\n");
                self.indent();
                self.statements(body);
                self.dedent();
            }
        }
        self.dedent();
        self.start_line();
        self.push("}");
    }

    fn attempt(&mut self, attempt: &Try) {
        self.push("try ");
        self.block(&attempt.body);
        if let Some((thrown, handler)) = &attempt.catch {
            self.push(" catch ");
            if let Some(thrown) = thrown {
                self.prefixed("(", thrown, Level::Assign);
                self.push(") ");
            }
            self.block(handler);
        }
        if let Some(finally) = &attempt.finally {
            self.push(" finally ");
            self.block(finally);
        }
    }
}
