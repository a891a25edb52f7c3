//! Prolog and the type checker.

use crate::library::Extension;

pub(crate) const EXTENSION: Extension =
    Extension { macros: &[], entries: &[], shen: &[], runtime: &[] };
