//! The primitives that every embedded engine has, a sandboxed one too. `natives.d.ts` gives their
//! types. None of them reaches more of the machine than standard output and standard error.

use std::ffi::CString;
use std::time::{Duration, Instant};

use polylisp_compiler::dialect::Fault;
use rquickjs::function::Func;
use rquickjs::promise::PromiseState;
use rquickjs::{
    Array, Ctx, Exception, Function, IntoJs, Object, Promise, Result, TypedArray, Value, qjs,
};

use super::{Role, State, loader, system};
use crate::{output, signals};

pub(super) fn all<'js>(ctx: &Ctx<'js>) -> Result<Object<'js>> {
    let state = State::of(ctx);
    let natives = Object::new(ctx.clone())?;
    natives.set("isMacroEngine", matches!(state.role, Role::Macros))?;
    natives.set("send", Func::from(send))?;
    natives.set("evaluate", Func::from(evaluate))?;
    natives.set("importNow", Func::from(loader::import_now))?;
    natives.set("timed", Func::from(timed))?;
    natives.set("runJobs", Func::from(run_jobs))?;
    natives.set("takeRejections", Func::from(take_rejections))?;
    natives.set("promiseState", Func::from(promise_state))?;
    natives.set("proxyTarget", Func::from(proxy_target))?;
    natives.set("wait", Func::from(wait))?;
    natives.set("exit", Func::from(exit))?;
    natives.set("print", Func::from(print))?;
    natives.set("encode", Func::from(encode))?;
    natives.set("decode", Func::from(decode))?;
    if state.guard.sandbox.is_none() {
        natives.set("openSystem", Func::from(system::all))?;
    }
    Ok(natives)
}

fn send(ctx: Ctx, request: String) -> Result<String> {
    let state = State::of(&ctx);
    state.guard.check(&ctx)?;
    let serve = state.servers.borrow().last().copied().ok_or(rquickjs::Error::Unknown)?;
    // SAFETY: the exchange that lent `serve` is still open. It is not running already: JavaScript
    // that it starts runs in an exchange of its own, which pushes another.
    let answer = unsafe { (*serve)(&request) };
    state.guard.check(&ctx)?;
    Ok(answer)
}

/// Runs a sloppy-mode script. Unlike `Ctx::eval`, it takes text that holds NUL.
fn evaluate<'js>(ctx: Ctx<'js>, name: String, code: rquickjs::String<'js>) -> Result<Value<'js>> {
    let (name, code) = (CString::new(name)?, code.to_cstring()?);
    // SAFETY: both strings end in NUL and outlive the call, whose result is ours to own.
    let value = unsafe {
        let (raw, flags) = (ctx.as_raw().as_ptr(), qjs::JS_EVAL_TYPE_GLOBAL as _);
        let value = qjs::JS_Eval(raw, code.as_ptr(), code.len() as _, name.as_ptr(), flags);
        Value::from_raw(ctx, value)
    };
    if value.is_exception() { Err(rquickjs::Error::Exception) } else { Ok(value) }
}

fn timed<'js>(ctx: Ctx<'js>, work: Function<'js>) -> Result<Value<'js>> {
    State::of(&ctx).guard.timed(|| work.call(())).unwrap_or_else(|| {
        ctx.catch();
        Err(Exception::throw_message(&ctx, "it did not finish in time"))
    })
}

/// Runs promise jobs until none is left or one throws.
fn run_jobs(ctx: Ctx) -> Result<()> {
    let guard = &State::of(&ctx).guard;
    let mut context = ctx.as_raw().as_ptr();
    loop {
        // SAFETY: the context is live, and it is the runtime's only one.
        match unsafe { qjs::JS_ExecutePendingJob(qjs::JS_GetRuntime(context), &mut context) } {
            ..0 => return Err(rquickjs::Error::Exception),
            0 => return guard.check(&ctx),
            1.. => guard.check(&ctx)?,
        }
    }
}

/// Gives `[promise, reason]` for each rejection without a handler, oldest first.
fn take_rejections<'js>(ctx: Ctx<'js>) -> Result<Vec<Vec<Value<'js>>>> {
    let mut rejections: Vec<_> = State::of(&ctx).rejections.take().into_iter().collect();
    rejections.sort_by_key(|(_, (order, _))| *order);
    let pairs = rejections.into_iter().map(|(promise, (_, reason))| [promise, reason]);
    pairs.map(|pair| pair.into_iter().map(|kept| kept.restore(&ctx)).collect()).collect()
}

fn promise_state<'js>(ctx: Ctx<'js>, value: Value<'js>) -> Result<Option<Array<'js>>> {
    let Some(promise): Option<&Promise> = value.as_promise() else { return Ok(None) };
    let state = match promise.state() {
        PromiseState::Pending => "pending",
        PromiseState::Resolved => "fulfilled",
        PromiseState::Rejected => "rejected",
    };
    // SAFETY: the promise is live, and the result is ours to own.
    let result = unsafe {
        Value::from_raw(ctx.clone(), qjs::JS_PromiseResult(ctx.as_raw().as_ptr(), value.as_raw()))
    };
    let pair = Array::new(ctx.clone())?;
    pair.set(0, state.into_js(&ctx)?)?;
    pair.set(1, result)?;
    Ok(Some(pair))
}

fn proxy_target<'js>(ctx: Ctx<'js>, value: Value<'js>) -> Result<Option<Value<'js>>> {
    // SAFETY: the value is live, and the target is ours to own.
    let target = unsafe {
        if !qjs::JS_IsProxy(value.as_raw()) {
            return Ok(None);
        }
        Value::from_raw(ctx.clone(), qjs::JS_GetProxyTarget(ctx.as_raw().as_ptr(), value.as_raw()))
    };
    if target.is_exception() { Err(rquickjs::Error::Exception) } else { Ok(Some(target)) }
}

/// Sleeps for some milliseconds. If the program is idle, input ends that sooner, and gives true.
fn wait(ctx: Ctx, milliseconds: f64, is_idle: bool) -> Result<bool> {
    const ROUND: Duration = Duration::from_millis(50);
    let state = State::of(&ctx);
    let guard = &state.guard;
    let until = Duration::try_from_secs_f64(milliseconds.max(0.0) / 1000.0)
        .ok()
        .and_then(|time| Instant::now().checked_add(time));
    let input = if is_idle { state.wake_on.get() } else { -1 };
    let sandbox = guard.sandbox.as_ref().filter(|_| is_idle);
    output::flush().map_err(|fault| guard.throw(&ctx, fault))?;
    sandbox.inspect(|sandbox| sandbox.stop_clock());
    let has_input = loop {
        let left = until.map(|until| until.saturating_duration_since(Instant::now()));
        let timeout = if is_idle { left } else { Some(left.unwrap_or(ROUND).min(ROUND)) };
        let has_input = !matches!(signals::poll([input], libc::POLLIN, timeout), Ok([false]));
        if guard.must_stop() || has_input || until.is_some_and(|until| Instant::now() >= until) {
            break has_input;
        }
    };
    sandbox.inspect(|sandbox| sandbox.restart_clock());
    guard.check(&ctx).map(|()| has_input)
}

fn exit(ctx: Ctx, status: i32) -> Result<()> {
    Err(State::of(&ctx).guard.throw(&ctx, Fault::Exited(status)))
}

fn print<'js>(ctx: Ctx<'js>, fd: i32, data: Value<'js>) -> Result<usize> {
    let guard = &State::of(&ctx).guard;
    guard.check(&ctx)?;
    let write = if fd == 2 { output::write_stderr } else { output::write_stdout };
    let written = with_bytes(data, |bytes| write(bytes).map(|()| bytes.len()))?;
    written.map_err(|fault| guard.throw(&ctx, fault))
}

fn encode<'js>(ctx: Ctx<'js>, text: Value<'js>) -> Result<TypedArray<'js, u8>> {
    TypedArray::new_copy(ctx, with_bytes(text, <[u8]>::to_vec)?)
}

fn decode(bytes: Value, is_fatal: bool) -> Result<Option<String>> {
    with_bytes(bytes, |bytes| {
        let is_refused = is_fatal && std::str::from_utf8(bytes).is_err();
        (!is_refused).then(|| String::from_utf8_lossy(bytes).into_owned())
    })
}

/// Lends the bytes of a `Uint8Array`, or of a string as UTF-8. `work` must not run JavaScript.
pub(super) fn with_bytes<T>(data: Value, work: impl FnOnce(&[u8]) -> T) -> Result<T> {
    let Some(text) = data.as_string() else {
        let array = TypedArray::<u8>::from_value(data)?;
        // SAFETY: no JavaScript runs while the bytes are borrowed, so the buffer stays as it is.
        return Ok(work(unsafe { array.as_bytes() }.unwrap_or_default()));
    };
    let text = text.clone().to_cstring()?;
    if std::str::from_utf8(text.as_bytes()).is_ok() {
        return Ok(work(text.as_bytes()));
    }
    // A lone surrogate has three bytes, and so has the replacement character that Node writes.
    let mut bytes = text.as_bytes().to_vec();
    for index in 0..bytes.len().saturating_sub(2) {
        if bytes[index] == 0xED && bytes[index + 1] >= 0xA0 {
            bytes[index..index + 3].copy_from_slice("\u{FFFD}".as_bytes());
        }
    }
    Ok(work(&bytes))
}
