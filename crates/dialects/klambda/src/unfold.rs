//! Writes out the smallest helpers, once the passes have no more need to recognise them.

use polylisp_ir::passes::Type;
use polylisp_ir::{Expr, Kind, UnaryOp};

/// An engine inlines helpers in a top-level function for free, but in a closure it must first load
/// each and see that it is the same. So numbers are checked in place there.
pub fn unfold_helpers(expr: &mut Expr, mut in_closure: bool) {
    let helper = match &expr.kind {
        Kind::Call(callee, _) if let Kind::Helper(name) = &callee.kind => Some(name.clone()),
        _ => None,
    };
    in_closure |= helper.as_deref() == Some("$lambda");
    expr.each_child_mut(|child| unfold_helpers(child, in_closure));
    let Kind::Call(_, operands) = &mut expr.kind else { return };
    match (helper.as_deref(), &mut operands[..]) {
        (Some("$boolean"), [test]) => {
            *expr = Expr::conditional(test.take(), Expr::helper("$true"), Expr::helper("$false"));
        }
        (Some("$number"), [Expr { kind: Kind::Local(var), .. }]) if in_closure => {
            let value = Expr::from(*var);
            let error = Expr::helper("$mismatch").call([value.clone(), Expr::text("a number")]);
            let fails = Type::Number.test(value.clone()).unary(UnaryOp::Not);
            let check = Expr::conditional(fails, error.at(expr.span).thrown(), Expr::UNDEFINED);
            *expr = Expr::sequence([check, value]);
        }
        _ => {}
    }
}
