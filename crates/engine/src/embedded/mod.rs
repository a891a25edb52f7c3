//! QuickJS, linked into this process. Rust gives it a few primitives, and the event loop, the
//! console and the module systems are JavaScript in `runtime/embedded`, loaded at their first use.

mod guard;
mod loader;
mod memory;
mod natives;
mod system;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::os::fd::RawFd;
use std::rc::Rc;

use polylisp_compiler::Host;
use polylisp_compiler::dialect::Fault;
use rquickjs::{Context, Ctx, Function, JsLifetime, Object, Persistent, Value, qjs};

use crate::output;
use crate::resolve::Resolver;
use crate::sandbox::Sandbox;
use guard::Guard;

pub(crate) enum Role {
    /// Runs a program, which has these arguments.
    Program(Vec<String>),
    /// Runs code for the compiler, with a time limit on each exchange.
    Macros,
}

type Serve<'a> = dyn FnMut(&str) -> String + 'a;
type Kept = Persistent<Value<'static>>;

/// What the primitives share with the engine's owner.
struct State {
    role: Role,
    guard: Rc<Guard>,
    /// The `serve` of each open exchange, innermost last.
    servers: RefCell<Vec<*mut Serve<'static>>>,
    /// The namespace of `main.js`.
    main: RefCell<Option<Persistent<Object<'static>>>>,
    /// Each rejected promise that has no handler yet, with its place in order and its reason.
    rejections: RefCell<HashMap<Kept, (u64, Kept)>>,
    resolver: Resolver,
    /// While the program is idle, the descriptor whose input ends that.
    wake_on: Cell<RawFd>,
    /// Imports between our own modules are being resolved. No program can ask for them.
    is_declaring_own: Cell<bool>,
    /// Gives unique numbers.
    counter: Cell<u64>,
}

struct Shared(Rc<State>);

// SAFETY: `Shared` has no lifetime to change.
unsafe impl<'js> JsLifetime<'js> for Shared {
    type Changed<'to> = Shared;
}

impl State {
    fn of(ctx: &Ctx) -> Rc<State> {
        ctx.userdata::<Shared>().expect("set when the engine starts").0.clone()
    }

    fn next_number(&self) -> u64 {
        self.counter.replace(self.counter.get() + 1)
    }

    fn function<'js>(&self, ctx: &Ctx<'js>, name: &str) -> rquickjs::Result<Function<'js>> {
        let main = self.main.borrow().clone().ok_or(rquickjs::Error::Unknown)?;
        main.restore(ctx)?.get(name)
    }
}

pub(crate) struct Embedded {
    state: Rc<State>,
    context: Context,
    halted_at: RefCell<String>,
}

impl Embedded {
    pub fn start(role: Role, sandbox: Option<Sandbox>) -> Result<Embedded, Fault> {
        let guard = Rc::new(Guard::new(sandbox));
        let broken = |error: rquickjs::Error| {
            let cause = guard.halt();
            cause.unwrap_or_else(|| Fault::Broken(format!("cannot start QuickJS: {error}")))
        };
        let runtime = memory::runtime(&guard).map_err(broken)?;
        runtime.set_loader(loader::Loader, loader::Loader);
        let polled = guard.clone();
        runtime.set_interrupt_handler(Some(Box::new(move || polled.must_stop())));
        runtime.set_host_promise_rejection_tracker(Some(Box::new(track_rejection)));
        let engine = Embedded {
            context: Context::full(&runtime).map_err(broken)?,
            halted_at: RefCell::default(),
            state: Rc::new(State {
                role,
                guard: guard.clone(),
                servers: RefCell::default(),
                main: RefCell::default(),
                rejections: RefCell::default(),
                resolver: Resolver::default(),
                wake_on: Cell::new(-1),
                is_declaring_own: Cell::new(false),
                counter: Cell::new(0),
            }),
        };
        engine.enter(|ctx| {
            claim_stack(ctx, &guard);
            let stored = ctx.store_userdata(Shared(engine.state.clone()));
            stored.expect("nothing else has the user data yet");
            let main = loader::boot(ctx).map_err(|error| engine.fault(ctx, error))?;
            *engine.state.main.borrow_mut() = Some(Persistent::save(ctx, main));
            Ok(())
        })?;
        Ok(engine)
    }

    pub fn wake_on(&self, input: RawFd) {
        self.state.wake_on.set(input);
    }

    pub fn has_ended(&self) -> bool {
        self.state.guard.halt().is_some_and(|halt| !guard::is_passing(&halt))
    }

    /// The stack trace of the code that a limit or Ctrl-C last stopped.
    pub fn halted_at(&self) -> String {
        self.halted_at.take()
    }

    /// Unlike `Context::with`, this may be called again from inside.
    fn enter<T>(&self, work: impl for<'js> FnOnce(&Ctx<'js>) -> T) -> T {
        // SAFETY: the runtime is used by this thread alone, and no value can leave `work`.
        work(&unsafe { Ctx::from_raw(self.context.as_raw()) })
    }

    /// Why a call into `main.js` failed. It catches all that a program can throw.
    fn fault(&self, ctx: &Ctx, error: rquickjs::Error) -> Fault {
        let thrown = ctx.catch();
        let field = |name| thrown.as_object()?.get::<_, String>(name).ok();
        let (message, stack) = (field("message"), field("stack").unwrap_or_default());
        ctx.catch();
        if let Some(halt) = self.state.guard.halt() {
            if !stack.is_empty() && self.halted_at.borrow().is_empty() {
                self.halted_at.replace(stack);
            }
            return halt;
        }
        let name = field("name").unwrap_or_default();
        let message = message.unwrap_or_else(|| error.to_string());
        Fault::Threw { name, message, stack, report: None }
    }
}

impl Host for Embedded {
    fn exchange(&self, message: &str, serve: &mut Serve) -> Result<String, Fault> {
        let State { guard, servers, role, .. } = &*self.state;
        let is_nested = !servers.borrow().is_empty();
        if !is_nested {
            guard.begin(matches!(role, Role::Macros));
        }
        if let Some(halt) = guard.halt() {
            return Err(halt);
        }
        // SAFETY: only the lifetime changes, and the pointer is popped before this call returns.
        let serve = unsafe { std::mem::transmute::<*mut Serve, *mut Serve<'static>>(serve) };
        servers.borrow_mut().push(serve);
        let reply = self.enter(|ctx| {
            if !is_nested {
                self.halted_at.take();
                claim_stack(ctx, guard);
            }
            let exchange = self.state.function(ctx, "exchange");
            let reply = exchange.and_then(|it| it.call::<_, Option<String>>((message, is_nested)));
            reply.map_err(|error| self.fault(ctx, error))
        });
        servers.borrow_mut().pop();
        if !is_nested {
            self.state.wake_on.set(-1);
            output::flush().unwrap_or_else(|fault| guard.stop(fault));
        }
        match (guard.halt(), reply?) {
            (Some(halt), _) => Err(halt),
            (None, Some(reply)) => Ok(reply),
            (None, None) if is_nested => Err(crate::cannot_wait()),
            (None, None) => Err(crate::never_settles()),
        }
    }
}

impl Drop for Embedded {
    /// QuickJS insists that no value outlives its runtime.
    fn drop(&mut self) {
        self.state.main.take();
        self.state.rejections.take();
    }
}

fn track_rejection<'js>(ctx: Ctx<'js>, promise: Value<'js>, reason: Value<'js>, is_handled: bool) {
    let state = State::of(&ctx);
    let promise = Persistent::save(&ctx, promise);
    let mut rejections = state.rejections.borrow_mut();
    if is_handled {
        rejections.remove(&promise);
    } else {
        rejections.insert(promise, (state.next_number(), Persistent::save(&ctx, reason)));
    }
}

/// Lets JavaScript use half of what is left of this thread's stack. The other half is for the
/// compiler, which the deepest call may still ask for an `eval`.
fn claim_stack(ctx: &Ctx, guard: &Guard) {
    const MOST: usize = 256 << 20;
    let most =
        guard.sandbox.as_ref().map_or(MOST, |sandbox| sandbox.limits().memory.clamp(1, MOST));
    thread_local!(static FLOOR: usize = stack_floor());
    let here = std::ptr::from_ref(&ctx) as usize;
    let size = (here.saturating_sub(FLOOR.with(|floor| *floor)) / 2).clamp(1, most);
    // SAFETY: the context is live. rquickjs's own setter turns a size this large into no limit.
    unsafe {
        let runtime = qjs::JS_GetRuntime(ctx.as_raw().as_ptr());
        qjs::JS_UpdateStackTop(runtime);
        qjs::JS_SetMaxStackSize(runtime, size as _);
    }
}

/// The lowest address of this thread's stack.
#[cfg(target_os = "macos")]
fn stack_floor() -> usize {
    // SAFETY: both calls only read what is known of the calling thread.
    unsafe {
        let thread = libc::pthread_self();
        libc::pthread_get_stackaddr_np(thread) as usize - libc::pthread_get_stacksize_np(thread)
    }
}

/// The lowest address of this thread's stack.
#[cfg(not(target_os = "macos"))]
fn stack_floor() -> usize {
    const ASSUMED: usize = 1 << 20;
    let (mut floor, mut size) = (std::ptr::null_mut(), 0);
    // SAFETY: the attributes are read only after the first call has filled them in.
    unsafe {
        let mut attributes = std::mem::zeroed();
        if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) != 0 {
            return (&raw const size as usize).saturating_sub(ASSUMED);
        }
        libc::pthread_attr_getstack(&attributes, &mut floor, &mut size);
        libc::pthread_attr_destroy(&mut attributes);
    }
    floor as usize
}
