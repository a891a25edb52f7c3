use polylisp_ir::{BinaryOp, Constant, LogicalOp, MethodKind, UnaryOp};
use polylisp_syntax::{Span, write_number};

use super::precedence::{self, Level};
use super::{Printer, Titled};
use crate::identifier::is_identifier;
use crate::js::{Class, Expr, Function, Kind, RawPart, Stmt};

/// An array or object wider than this is spread over lines.
pub(super) const LINE_WIDTH: usize = 72;

fn as_name(key: &Expr) -> Option<&str> {
    match &key.kind {
        Kind::Constant(Constant::Text(text)) if is_identifier(text.as_str()) => Some(text.as_str()),
        _ => None,
    }
}

impl Printer {
    /// Prints an expression on its own, with no line end.
    pub fn expression(&mut self, expr: &Expr) {
        self.expr(expr, Level::Comma);
    }

    pub(super) fn expr(&mut self, expr: &Expr, needed: Level) {
        let here = Some(self.here());
        let is_misread = match &expr.kind {
            Kind::Identifier(name) => {
                self.mark(expr.span);
                return self.push(name);
            }
            Kind::Object(_) => here == self.statement_start || here == self.arrow_body_start,
            Kind::Function(function) => !function.is_arrow && here == self.statement_start,
            Kind::Class(_) => here == self.statement_start,
            Kind::Binary(BinaryOp::In, ..) => self.forbids_in,
            _ => false,
        };
        if is_misread || precedence::level(expr) < needed {
            self.parenthesized(expr);
        } else {
            self.bare(expr);
        }
    }

    fn parenthesized(&mut self, expr: &Expr) {
        self.push("(");
        self.bare(expr);
        self.push(")");
    }

    /// Engines blame a call or an access on its start, its name or its bracket, so all get a mark.
    fn bare(&mut self, expr: &Expr) {
        let span = expr.span;
        self.mark(span);
        match &expr.kind {
            Kind::Constant(constant) => self.constant(constant),
            Kind::Identifier(name) => self.push(name),
            Kind::Array(items) => self.array(items, expr),
            Kind::Object(entries) => self.object(entries, expr),
            Kind::Spread(items) => self.prefixed("...", items, Level::Assign),
            Kind::Member(object, key) => self.member(object, key, span),
            Kind::Call(callee, arguments) => {
                match &callee.kind {
                    Kind::Identifier(name) => self.push(name),
                    Kind::Member(object, key) => self.member(object, key, span.or(callee.span)),
                    _ => self.expr(callee, Level::Call),
                }
                self.mark(span);
                self.arguments(arguments);
            }
            Kind::New(class, arguments) => {
                self.push("new ");
                if precedence::starts_with_call(class) {
                    self.parenthesized(class);
                } else {
                    self.expr(class, Level::Call);
                }
                self.mark(span);
                self.arguments(arguments);
            }
            Kind::Unary(op, operand) => self.unary(*op, operand),
            Kind::Binary(op, left, right) => {
                let (_, left_level, right_level) = precedence::of_binary(*op);
                self.expr(left, left_level);
                self.operator(op.symbol(), " ");
                self.expr(right, right_level);
            }
            Kind::Logical(op, left, right) => {
                self.logical_operand(*op, left);
                self.operator(op.symbol(), " ");
                self.logical_operand(*op, right);
            }
            Kind::Assign(op, place, value) => {
                self.expr(place, Level::Call);
                self.mark(span);
                self.operator(op, "= ");
                self.expr(value, Level::Assign);
            }
            Kind::Update(op, place) => {
                self.expr(place, Level::Call);
                self.push(op.symbol());
            }
            Kind::Conditional(test, then, otherwise) => {
                self.expr(test, Level::Nullish);
                self.prefixed(" ? ", then, Level::Assign);
                self.prefixed(" : ", otherwise, Level::Assign);
            }
            Kind::Comma(items) => {
                self.separated(items, |printer, item| printer.expr(item, Level::Assign))
            }
            Kind::Function(function) => self.function(function),
            Kind::Class(class) => self.class(class),
            Kind::Await(promise) => self.prefixed("await ", promise, Level::Prefix),
            Kind::Yield { delegates, value } => {
                self.prefixed(if *delegates { "yield* " } else { "yield " }, value, Level::Assign);
            }
            Kind::Raw(parts) => self.raw(parts),
        }
    }

    pub(super) fn prefixed(&mut self, prefix: &str, expr: &Expr, needed: Level) {
        self.push(prefix);
        self.expr(expr, needed);
    }

    fn operator(&mut self, symbol: &str, after: &str) {
        self.push(" ");
        self.push(symbol);
        self.push(after);
    }

    fn constant(&mut self, constant: &Constant) {
        match constant {
            Constant::Undefined => self.push("undefined"),
            Constant::Null => self.push("null"),
            Constant::Bool(value) => self.push(if *value { "true" } else { "false" }),
            Constant::Number(number) if *number == 0.0 && number.is_sign_negative() => {
                self.push("-0")
            }
            Constant::Number(number) => write_number(*number, &mut self.printed.code),
            Constant::Text(text) => text.write_quoted(&mut self.printed.code),
        }
    }

    fn unary(&mut self, op: UnaryOp, operand: &Expr) {
        self.push(op.symbol());
        let repeats_sign = match (op, &operand.kind) {
            (UnaryOp::TypeOf | UnaryOp::Void | UnaryOp::Delete, _) => {
                return self.prefixed(" ", operand, Level::Prefix);
            }
            (UnaryOp::Negate | UnaryOp::Plus, Kind::Unary(inner, _)) => *inner == op,
            (UnaryOp::Negate, Kind::Constant(Constant::Number(number))) => {
                number.is_sign_negative()
            }
            _ => false,
        };
        if repeats_sign { self.parenthesized(operand) } else { self.expr(operand, Level::Prefix) }
    }

    /// Different logical operators are always kept apart: `??` must be, and the others read better.
    fn logical_operand(&mut self, op: LogicalOp, operand: &Expr) {
        match operand.kind {
            Kind::Logical(inner, ..) if inner != op => self.parenthesized(operand),
            _ => self.expr(operand, precedence::of_logical(op)),
        }
    }

    fn member(&mut self, object: &Expr, key: &Expr, span: Span) {
        self.expr(object, Level::Call);
        self.mark(span);
        match as_name(key) {
            Some(name) => {
                self.push(".");
                self.push(name);
            }
            None => {
                self.prefixed("[", key, Level::Comma);
                self.mark(span.or(key.span));
                self.push("]");
            }
        }
    }

    fn arguments(&mut self, arguments: &[Expr]) {
        self.push("(");
        self.separated(arguments, |printer, argument| printer.expr(argument, Level::Assign));
        self.push(")");
    }

    fn array(&mut self, items: &[Expr], whole: &Expr) {
        self.push("[");
        if items.len() < 2 || precedence::fits(whole, &mut (LINE_WIDTH as isize)) {
            self.separated(items, |printer, item| printer.expr(item, Level::Assign));
            return self.push("]");
        }
        let fills_lines = items.iter().all(|item| item.is_short_constant());
        let mut line_start = None;
        self.indent();
        for item in items {
            if fills_lines && line_start.is_some_and(|start| self.here() - start < LINE_WIDTH) {
                self.push(" ");
            } else {
                self.new_line();
                line_start = Some(self.here());
            }
            self.expr(item, Level::Assign);
            self.push(",");
        }
        self.close_lines("]");
    }

    fn object(&mut self, entries: &[(Expr, Expr)], whole: &Expr) {
        if entries.is_empty() {
            return self.push("{}");
        }
        if precedence::fits(whole, &mut (LINE_WIDTH as isize)) {
            self.push("{ ");
            self.separated(entries, Self::entry);
            return self.push(" }");
        }
        self.push("{");
        self.indent();
        for entry in entries {
            self.new_line();
            self.entry(entry);
            self.push(",");
        }
        self.close_lines("}");
    }

    fn new_line(&mut self) {
        self.push("\n");
        self.start_line();
    }

    fn close_lines(&mut self, bracket: &str) {
        self.dedent();
        self.new_line();
        self.push(bracket);
    }

    fn entry(&mut self, (key, value): &(Expr, Expr)) {
        self.key(key);
        let is_shorthand = matches!(&value.kind, Kind::Identifier(name)
            if as_name(key) == Some(name) && name != "__proto__" && name != "this" && value.span.is_none());
        if !is_shorthand {
            self.prefixed(": ", value, Level::Assign);
        }
    }

    fn key(&mut self, key: &Expr) {
        match (as_name(key), &key.kind) {
            // Only in brackets is `__proto__` an ordinary key.
            (Some(name), _) if name != "__proto__" => self.push(name),
            (None, Kind::Constant(constant @ Constant::Text(_))) => self.constant(constant),
            _ => {
                self.prefixed("[", key, Level::Assign);
                self.push("]");
            }
        }
    }

    pub(super) fn function(&mut self, function: &Function) {
        if function.is_async {
            self.push("async ");
        }
        if !function.is_arrow {
            self.push(if function.is_generator { "function* " } else { "function " });
            self.push(function.name.as_deref().unwrap_or(""));
        }
        self.parameters_and_body(function);
    }

    fn parameters_and_body(&mut self, function: &Function) {
        let start = self.here() as u32;
        self.arguments(&function.parameters);
        self.push(if function.is_arrow { " => " } else { " " });
        match &function.body[..] {
            [Stmt::Return(Some(value))] if function.is_arrow => {
                self.arrow_body_start = Some(self.here());
                self.expr(value, Level::Assign);
            }
            body => self.block(body),
        }
        let titled = Titled { generated: start..self.here() as u32, title: function.title.clone() };
        self.printed.functions.push(titled);
    }

    fn class(&mut self, class: &Class) {
        self.push("class ");
        if let Some(name) = &class.name {
            self.push(name);
            self.push(" ");
        }
        if let Some(parent) = &class.parent {
            self.prefixed("extends ", parent, Level::Call);
            self.push(" ");
        }
        if class.methods.is_empty() {
            return self.push("{}");
        }
        self.push("{");
        self.indent();
        for method in &class.methods {
            self.new_line();
            self.mark(method.key.span);
            for (applies, word) in [
                (method.is_static, "static "),
                (method.function.is_async, "async "),
                (method.function.is_generator, "*"),
                (method.kind == MethodKind::Getter, "get "),
                (method.kind == MethodKind::Setter, "set "),
            ] {
                self.push(if applies { word } else { "" });
            }
            self.key(&method.key);
            self.parameters_and_body(&method.function);
        }
        self.close_lines("}");
    }

    pub(super) fn raw(&mut self, parts: &[RawPart]) {
        for part in parts {
            match part {
                RawPart::Text(text) => self.push(text),
                RawPart::Value(value) => self.expr(value, Level::Call),
                RawPart::Statements(statements) => self.statements(statements),
            }
        }
    }
}
