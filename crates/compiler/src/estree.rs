//! Prints ESTree, the common JSON form of JavaScript's syntax, through our own tree and printer.
//!
//! Besides the standard nodes of scripts, `{ "type": "Verbatim", "code": "..." }` is an expression
//! that is copied as it is.

use polylisp_dialect::Json;
use polylisp_emit::Printer;
use polylisp_emit::js::{
    Class, Expr, For, ForEach, Function, If, Keyword, Kind, Method, RawPart, Stmt, Try,
};
use polylisp_ir::{BinaryOp, Constant, LogicalOp, MethodKind, UnaryOp, UpdateOp};
use polylisp_syntax::{Name, Span};

/// An error says what is wrong with the tree.
type Result<T> = std::result::Result<T, String>;

pub(crate) fn render(node: &Json) -> Result<String> {
    let mut printer = Printer::default();
    match type_of(node)? {
        "Program" => printer.statements(&statements(node.get("body"))?),
        _ if is_statement(node) => printer.statements(&[statement(node)?]),
        _ => printer.expression(&expression(node)?),
    }
    Ok(printer.finish().code.trim_end().to_owned())
}

fn type_of(node: &Json) -> Result<&str> {
    node.get("type").as_str().ok_or_else(|| {
        format!(
            "expected an ESTree node, found {}",
            node.to_string().chars().take(60).collect::<String>()
        )
    })
}

fn is_statement(node: &Json) -> bool {
    type_of(node).is_ok_and(|name| name.ends_with("Statement") || name.ends_with("Declaration"))
}

fn flag(node: &Json, key: &str) -> bool {
    *node.get(key) == Json::Bool(true)
}

fn word<'a>(node: &'a Json, key: &str) -> Result<&'a str> {
    let missing = || format!("this {} has no `{key}`", type_of(node).unwrap_or("node"));
    node.get(key).as_str().ok_or_else(missing)
}

fn optional<T>(node: &Json, convert: impl FnOnce(&Json) -> Result<T>) -> Result<Option<T>> {
    (*node != Json::Null).then(|| convert(node)).transpose()
}

fn name(identifier: &Json) -> Result<Name> {
    word(identifier, "name").map(Name::from)
}

fn expressions(nodes: &Json) -> Result<Vec<Expr>> {
    nodes.items().iter().map(expression).collect()
}

fn text(text: &str) -> RawPart {
    RawPart::Text(text.to_owned())
}

#[rustfmt::skip]
const ASSIGNMENTS: &[&str] =
    &["", "+", "-", "*", "/", "%", "**", "<<", ">>", ">>>", "&", "|", "^", "&&", "||", "??"];

fn expression(node: &Json) -> Result<Expr> {
    let part = |key| expression(node.get(key)).map(Box::new);
    let operator = || word(node, "operator");
    let unknown = || format!("`{}` is not an operator here", operator().unwrap_or_default());
    Ok(Expr::from(match type_of(node)? {
        "Identifier" => Kind::Identifier(name(node)?),
        "ThisExpression" => Kind::Identifier("this".into()),
        "Super" => Kind::Identifier("super".into()),
        "MetaProperty" => Kind::Identifier(
            format!("{}.{}", name(node.get("meta"))?, name(node.get("property"))?).into(),
        ),
        "Literal" => Kind::Constant(match node.get("value") {
            Json::Bool(value) => Constant::Bool(*value),
            Json::Number(number) => Constant::Number(*number),
            Json::Text(text) => Constant::Text(text.clone()),
            _ => Constant::Null,
        }),
        "Verbatim" => Kind::Raw(vec![text(word(node, "code")?)]),
        "ArrayExpression" | "ArrayPattern" => {
            let item = |item| Ok(optional(item, expression)?.unwrap_or(Expr::identifier("")));
            Kind::Array(node.get("elements").items().iter().map(item).collect::<Result<_>>()?)
        }
        "ObjectExpression" | "ObjectPattern" => object(node.get("properties").items())?,
        "SpreadElement" | "RestElement" => Kind::Spread(part("argument")?),
        "MemberExpression" | "CallExpression" if flag(node, "optional") => {
            return Err("optional chaining cannot be printed".into());
        }
        "MemberExpression" => Kind::Member(part("object")?, Box::new(key(node, "property")?)),
        "CallExpression" => Kind::Call(part("callee")?, expressions(node.get("arguments"))?),
        "NewExpression" => Kind::New(part("callee")?, expressions(node.get("arguments"))?),
        "ImportExpression" => {
            Kind::Call(Box::new(Expr::identifier("import")), vec![*part("source")?])
        }
        "UnaryExpression" | "UpdateExpression" => {
            match (UnaryOp::from_symbol(operator()?), UpdateOp::from_symbol(operator()?)) {
                (Some(op), _) => Kind::Unary(op, part("argument")?),
                (_, Some(op)) if !flag(node, "prefix") => Kind::Update(op, part("argument")?),
                (_, Some(op)) => {
                    Kind::Raw(vec![text(op.symbol()), RawPart::Value(*part("argument")?)])
                }
                _ => return Err(unknown()),
            }
        }
        "BinaryExpression" | "LogicalExpression" => {
            match (BinaryOp::from_symbol(operator()?), LogicalOp::from_symbol(operator()?)) {
                (Some(op), _) => Kind::Binary(op, part("left")?, part("right")?),
                (_, Some(op)) => Kind::Logical(op, part("left")?, part("right")?),
                _ => return Err(unknown()),
            }
        }
        "AssignmentPattern" => Kind::Assign("", part("left")?, part("right")?),
        "AssignmentExpression" => {
            let given = operator()?.strip_suffix('=');
            let op = ASSIGNMENTS.iter().find(|op| Some(**op) == given).ok_or_else(unknown)?;
            Kind::Assign(op, part("left")?, part("right")?)
        }
        "ConditionalExpression" => {
            Kind::Conditional(part("test")?, part("consequent")?, part("alternate")?)
        }
        "SequenceExpression" if node.get("expressions").items().is_empty() => {
            return Err("a sequence needs at least one expression".into());
        }
        "SequenceExpression" => Kind::Comma(expressions(node.get("expressions"))?),
        "FunctionExpression" | "ArrowFunctionExpression" => {
            Kind::Function(Box::new(function(node)?))
        }
        "ClassExpression" => Kind::Class(Box::new(class(node)?)),
        "AwaitExpression" => Kind::Await(part("argument")?),
        "YieldExpression" => {
            let value = optional(node.get("argument"), expression)?
                .unwrap_or(Expr::identifier("undefined"));
            Kind::Yield { delegates: flag(node, "delegate"), value: Box::new(value) }
        }
        "TemplateLiteral" => Kind::Raw(template(node, Vec::new())?),
        "TaggedTemplateExpression" => {
            Kind::Raw(template(node.get("quasi"), vec![RawPart::Value(*part("tag")?)])?)
        }
        other => return Err(format!("a {other} cannot be printed as an expression")),
    }))
}

/// The key of a member, property or method. Our tree has a name as a constant.
fn key(node: &Json, field: &str) -> Result<Expr> {
    match node.get(field) {
        key if !flag(node, "computed") && type_of(key)? == "Identifier" => {
            Ok(Kind::Constant(Constant::Text(name(key)?.into())).into())
        }
        key => expression(key),
    }
}

fn object(properties: &[Json]) -> Result<Kind> {
    let is_plain = |it: &Json| {
        type_of(it) == Ok("Property") && !matches!(it.get("kind").as_str(), Some("get" | "set"))
    };
    if properties.iter().all(is_plain) {
        let entry = |property| Ok((key(property, "key")?, expression(property.get("value"))?));
        return Ok(Kind::Object(properties.iter().map(entry).collect::<Result<_>>()?));
    }
    // Our tree has no spread or accessors in an object, since no dialect needs them.
    let mut parts = vec![text("({ ")];
    for property in properties {
        if type_of(property)? != "Property" {
            parts.extend([
                text("..."),
                RawPart::Value(expression(property.get("argument"))?),
                text(", "),
            ]);
            continue;
        }
        let key = [text("["), RawPart::Value(key(property, "key")?), text("]")];
        if is_plain(property) {
            parts.extend(key);
            parts.extend([
                text(": "),
                RawPart::Value(expression(property.get("value"))?),
                text(", "),
            ]);
        } else {
            let Function { parameters, body, .. } = function(property.get("value"))?;
            parts.push(text(&format!("{} ", word(property, "kind")?)));
            parts.extend(
                key.into_iter()
                    .chain([text("(")])
                    .chain(parameters.into_iter().map(RawPart::Value)),
            );
            parts.extend([text(") {\n"), RawPart::Statements(body), text("}, ")]);
        }
    }
    parts.push(text("})"));
    Ok(Kind::Raw(parts))
}

fn template(node: &Json, mut parts: Vec<RawPart>) -> Result<Vec<RawPart>> {
    let mut values = expressions(node.get("expressions"))?.into_iter();
    parts.push(text("`"));
    for piece in node.get("quasis").items() {
        parts.push(text(word(piece.get("value"), "raw")?));
        if let Some(value) = values.next() {
            parts.extend([text("${"), RawPart::Value(value), text("}")]);
        }
    }
    parts.push(text("`"));
    Ok(parts)
}

fn function(node: &Json) -> Result<Function> {
    let body = node.get("body");
    if !type_of(node)?.contains("Function") {
        return Err(format!("expected a function, found a {}", type_of(node)?));
    }
    Ok(Function {
        name: optional(node.get("id"), name)?,
        title: None,
        parameters: expressions(node.get("params"))?,
        body: if is_statement(body) {
            self::body(body)?
        } else {
            vec![Stmt::Return(Some(expression(body)?))]
        },
        is_arrow: type_of(node)? == "ArrowFunctionExpression",
        is_async: flag(node, "async"),
        is_generator: flag(node, "generator"),
    })
}

fn class(node: &Json) -> Result<Class> {
    let method = |slot: &Json| {
        let kind = match word(slot, "kind")? {
            "constructor" | "method" => MethodKind::Plain,
            "get" => MethodKind::Getter,
            "set" => MethodKind::Setter,
            other => return Err(format!("`{other}` is not a kind of class member")),
        };
        Ok(Method {
            kind,
            is_static: flag(slot, "static"),
            key: key(slot, "key")?,
            function: function(slot.get("value"))?,
        })
    };
    Ok(Class {
        name: optional(node.get("id"), name)?,
        parent: optional(node.get("superClass"), expression)?,
        methods: node.get("body").get("body").items().iter().map(method).collect::<Result<_>>()?,
    })
}

fn statements(nodes: &Json) -> Result<Vec<Stmt>> {
    nodes.items().iter().map(statement).collect()
}

/// The statements of a block, or of one statement that stands for a block.
fn body(node: &Json) -> Result<Vec<Stmt>> {
    Ok(match statement(node)? {
        Stmt::Block(statements) => statements,
        only => vec![only],
    })
}

/// An expression is taken as a statement too.
fn statement(node: &Json) -> Result<Stmt> {
    let part = |key| expression(node.get(key));
    let maybe = |key| optional(node.get(key), expression);
    let label = || optional(node.get("label"), name);
    Ok(match type_of(node)? {
        "ExpressionStatement" => Stmt::Expr(part("expression")?),
        "BlockStatement" => Stmt::Block(statements(node.get("body"))?),
        "EmptyStatement" => Stmt::Empty,
        "DebuggerStatement" => Stmt::Debugger,
        "VariableDeclaration" => declaration(node)?,
        "FunctionDeclaration" => Stmt::Function(Box::new(function(node)?), Span::NONE),
        "ClassDeclaration" => {
            let value = Kind::Class(Box::new(class(node)?)).into();
            Stmt::Declare(Keyword::Let, Box::new((part("id")?, Some(value))))
        }
        "ReturnStatement" => Stmt::Return(maybe("argument")?),
        "ThrowStatement" => Stmt::Throw(part("argument")?),
        "BreakStatement" => Stmt::Break(label()?),
        "ContinueStatement" => Stmt::Continue(label()?),
        "LabeledStatement" => {
            Stmt::Labelled(name(node.get("label"))?, Box::new(statement(node.get("body"))?))
        }
        "IfStatement" => Stmt::If(Box::new(If {
            test: part("test")?,
            then: body(node.get("consequent"))?,
            otherwise: optional(node.get("alternate"), body)?.unwrap_or_default(),
        })),
        "WhileStatement" | "ForStatement" => Stmt::For(Box::new(For {
            start: optional(node.get("init"), statement)?,
            test: maybe("test")?.unwrap_or(Kind::Constant(Constant::Bool(true)).into()),
            step: maybe("update")?,
            body: body(node.get("body"))?,
            is_endless: false,
        })),
        kind @ ("ForInStatement" | "ForOfStatement") => Stmt::ForEach(Box::new(ForEach {
            variable: statement(node.get("left"))?,
            word: if kind == "ForInStatement" { "in" } else { "of" },
            awaits: flag(node, "await"),
            subject: part("right")?,
            body: body(node.get("body"))?,
        })),
        "DoWhileStatement" => Stmt::DoWhile(body(node.get("body"))?, Box::new(part("test")?)),
        "SwitchStatement" => {
            let case = |case: &Json| {
                Ok((optional(case.get("test"), expression)?, statements(case.get("consequent"))?))
            };
            Stmt::Switch(
                Box::new(part("discriminant")?),
                node.get("cases").items().iter().map(case).collect::<Result<_>>()?,
            )
        }
        "TryStatement" => {
            let catch = |clause: &Json| {
                Ok((optional(clause.get("param"), expression)?, body(clause.get("body"))?))
            };
            Stmt::Try(Box::new(Try {
                body: body(node.get("block"))?,
                catch: optional(node.get("handler"), catch)?,
                finally: optional(node.get("finalizer"), body)?,
            }))
        }
        other if is_statement(node) => return Err(format!("a {other} cannot be printed")),
        _ => Stmt::Expr(expression(node)?),
    })
}

fn declaration(node: &Json) -> Result<Stmt> {
    let kind = word(node, "kind")?;
    let keyword = match kind {
        "const" => Keyword::Const,
        "let" => Keyword::Let,
        "var" => Keyword::Var,
        other => return Err(format!("`{other}` is not a kind of declaration")),
    };
    let binding =
        |it: &Json| Ok((expression(it.get("id"))?, optional(it.get("init"), expression)?));
    let mut bindings =
        node.get("declarations").items().iter().map(binding).collect::<Result<Vec<_>>>()?;
    if bindings.len() == 1 {
        return Ok(Stmt::Declare(keyword, Box::new(bindings.remove(0))));
    }
    let mut parts = vec![text(kind)];
    for (index, (target, value)) in bindings.into_iter().enumerate() {
        parts.extend([text(if index > 0 { ", " } else { " " }), RawPart::Value(target)]);
        parts.extend(value.into_iter().flat_map(|value| [text(" = "), RawPart::Value(value)]));
    }
    Ok(Stmt::Raw(parts))
}
