//! Gives QuickJS its ES modules: our own from this binary, and the program's through `esm.js`.

use polylisp_compiler::BRIDGE;
use rquickjs::loader::{self, ImportAttributes};
use rquickjs::{Ctx, Exception, Function, Module, Object, Promise, Result};

use super::{State, natives};

const OWN: &str = "polylisp:embedded/";

macro_rules! own_modules {
    ($($name:literal)*) => {
        &[$((concat!($name, ".js"), include_str!(concat!("../../runtime/embedded/", $name, ".js")))),*]
    };
}

const MODULES: &[(&str, &str)] = own_modules!(
    "buffer" "builtins" "commonjs" "console" "encoding" "esm" "format" "fs" "inspect" "layout"
    "loop" "main" "native" "path" "process" "timers" "util"
);

pub(super) struct Loader;

impl loader::Resolver for Loader {
    fn resolve<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        base: &str,
        specifier: &str,
        attributes: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        if base.starts_with(OWN) && State::of(ctx).is_declaring_own.get() {
            return Ok(match specifier.strip_prefix("./") {
                Some(file) => format!("{OWN}{file}"),
                None => specifier.to_owned(),
            });
        }
        let kind = attributes.map(|attributes| attributes.get_type()).transpose()?.flatten();
        State::of(ctx).function(ctx, "resolveImport")?.call((base, specifier, kind))
    }
}

impl loader::Loader for Loader {
    fn load<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<Module<'js>> {
        if let Some(file) = name.strip_prefix(OWN) {
            return declare_own(ctx, file);
        }
        let loaded: Object = State::of(ctx).function(ctx, "loadImport")?.call((name,))?;
        let module = Module::declare(ctx.clone(), name, loaded.get::<_, String>("code")?)?;
        let describe: Function = loaded.get("describe")?;
        describe.call::<_, ()>((module.meta()?,))?;
        Ok(module)
    }
}

fn declare_own<'js>(ctx: &Ctx<'js>, file: &str) -> Result<Module<'js>> {
    let name = format!("{OWN}{file}");
    if file == "bridge.js" {
        return Module::declare(ctx.clone(), name, [BRIDGE, "export { connect, threw };"].concat());
    }
    let Some((_, text)) = MODULES.iter().find(|(known, _)| *known == file) else {
        return Err(Exception::throw_reference(ctx, &format!("there is no module {name}")));
    };
    let module = declare_trusted(ctx, name, text)?;
    if file == "native.js" {
        module.meta()?.set("native", natives::all(ctx)?)?;
    }
    Ok(module)
}

fn declare_trusted<'js>(ctx: &Ctx<'js>, name: String, text: &str) -> Result<Module<'js>> {
    let state = State::of(ctx);
    let before = state.is_declaring_own.replace(true);
    let module = Module::declare(ctx.clone(), name, text);
    state.is_declaring_own.set(before);
    module
}

/// Runs `main.js`, and gives its namespace.
pub(super) fn boot<'js>(ctx: &Ctx<'js>) -> Result<Object<'js>> {
    let (module, promise) = declare_own(ctx, "main.js")?.eval()?;
    promise.result::<()>().transpose()?;
    module.namespace()
}

/// Imports a module now, not in a later job. `check` may refuse after the module and its imports
/// are loaded and before any is run. Gives `{promise, namespace}`.
pub(super) fn import_now<'js>(
    ctx: Ctx<'js>,
    quoted_name: String,
    check: rquickjs::function::Opt<Function<'js>>,
) -> Result<Object<'js>> {
    let name = format!("{OWN}import/{}", State::of(&ctx).next_number());
    let text = format!("import * as namespace from {quoted_name}; export {{ namespace }};");
    let module = declare_trusted(&ctx, name, &text)?;
    check.0.map(|check| check.call::<_, ()>(())).transpose()?;
    let (module, promise): (_, Promise) = module.eval()?;
    let result = Object::new(ctx)?;
    result.set("promise", promise)?;
    result.set("namespace", module.get::<_, Object>("namespace")?)?;
    Ok(result)
}
