//! The compiler's end of the conversation with a JavaScript engine. `runtime/bridge.js` is the other.

use std::rc::Rc;

use polylisp_dialect::{Fault, Json};

/// A script that declares `connect` and `threw`.
pub const BRIDGE: &str = include_str!("../runtime/bridge.js");

/// A JavaScript engine in which the bridge is connected.
pub trait Host {
    /// Gives `message` to the function that `connect` returned, and waits for its reply. Meanwhile
    /// `serve` answers each `send`, and may itself call `exchange`.
    fn exchange(
        &self,
        message: &str,
        serve: &mut dyn FnMut(&str) -> String,
    ) -> Result<String, Fault>;
}

/// Starts the engine in which the compiler runs macros. It is called at most once.
pub type StartHost = Box<dyn Fn() -> Result<Rc<dyn Host>, Fault>>;

/// The value in a reply of the bridge, or what was thrown.
pub fn read_reply(reply: &str) -> Result<Json, Fault> {
    let Some(Json::Object(entries)) = Json::parse(reply) else {
        let message = "the result is nested too deeply".into();
        return Err(Fault::Threw {
            name: "RangeError".into(),
            message,
            stack: String::new(),
            report: None,
        });
    };
    match entries.into_iter().next() {
        Some((key, thrown)) if key.as_str() == "threw" => {
            let text = |key| thrown.get(key).as_str().map(str::to_owned);
            let field = |key| text(key).unwrap_or_default();
            Err(Fault::Threw {
                name: field("name"),
                message: field("message"),
                stack: field("stack"),
                report: text("report"),
            })
        }
        Some((_, value)) => Ok(value),
        None => Ok(Json::Null),
    }
}
