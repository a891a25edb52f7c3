//! The primitives that reach files and the process. A sandboxed engine is never given them.

use std::ffi::CString;
use std::fs::{self, OpenOptions};
use std::io::{self, Read, Write};
use std::os::fd::IntoRawFd;
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use rquickjs::function::Func;
use rquickjs::{Ctx, Exception, Object, Result, TypedArray, Value};

use super::natives::with_bytes;
use super::{Role, State};
use crate::output::{self, borrow_file};
use crate::resolve::{By, Found, lisp_extensions};
use crate::{sandbox, signals};

pub(super) fn all<'js>(ctx: Ctx<'js>) -> Result<Object<'js>> {
    let system = Object::new(ctx.clone())?;
    let mut argv = vec![std::env::current_exe().map(text).unwrap_or_default()];
    if let Role::Program(arguments) = &State::of(&ctx).role {
        argv.extend(arguments.iter().cloned());
    }
    system.set("argv", argv)?;
    system.set("pid", std::process::id())?;
    system.set("os", std::env::consts::OS)?;
    system.set("architecture", std::env::consts::ARCH)?;
    system.set("extensions", lisp_extensions().collect::<Vec<_>>())?;
    system.set("environment", Func::from(environment))?;
    system.set("cpuTimes", Func::from(cpu_times))?;
    system.set("isTerminal", Func::from(is_terminal))?;
    system.set("resolve", Func::from(resolve))?;
    system.set("open", Func::from(open))?;
    system.set("close", Func::from(close))?;
    system.set("read", Func::from(read))?;
    system.set("write", Func::from(write))?;
    system.set("stat", Func::from(stat))?;
    system.set("list", Func::from(list))?;
    system.set("access", Func::from(access))?;
    system.set("locate", Func::from(locate))?;
    system.set("change", Func::from(change))?;
    Ok(system)
}

fn text(path: impl Into<PathBuf>) -> String {
    path.into().to_string_lossy().into_owned()
}

/// Makes a system call for a program that is not halted. An error is thrown as Node words it.
fn attempt<T>(
    ctx: &Ctx,
    call: &str,
    paths: &[&str],
    work: impl FnOnce() -> io::Result<T>,
) -> Result<T> {
    let guard = &State::of(ctx).guard;
    guard.check(ctx)?;
    let error = match work() {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    guard.must_stop();
    guard.check(ctx)?;
    let number = error.raw_os_error().unwrap_or(libc::EINVAL);
    let (code, reason) = match number {
        libc::ENOENT => ("ENOENT", None),
        libc::EACCES => ("EACCES", None),
        libc::EPERM => ("EPERM", None),
        libc::ENOTDIR => ("ENOTDIR", None),
        libc::ENOTEMPTY => ("ENOTEMPTY", None),
        libc::EBADF => ("EBADF", None),
        libc::EINVAL => ("EINVAL", None),
        libc::ENOSPC => ("ENOSPC", None),
        libc::EROFS => ("EROFS", None),
        libc::EMFILE => ("EMFILE", None),
        libc::EAGAIN => ("EAGAIN", None),
        libc::EPIPE => ("EPIPE", None),
        libc::EEXIST => ("EEXIST", Some("file already exists")),
        libc::EISDIR => ("EISDIR", Some("illegal operation on a directory")),
        libc::ELOOP => ("ELOOP", Some("too many symbolic links encountered")),
        libc::ENAMETOOLONG => ("ENAMETOOLONG", Some("name too long")),
        libc::ESPIPE => ("ESPIPE", Some("invalid seek")),
        libc::EXDEV => ("EXDEV", Some("cross-device link not permitted")),
        _ => ("UNKNOWN", None),
    };
    let reason = reason.map_or_else(|| polylisp_compiler::reason(&error), str::to_owned);
    let quoted: Vec<String> = paths.iter().map(|path| format!(" '{path}'")).collect();
    let message = format!("{code}: {reason}, {call}{}", quoted.join(" ->"));
    let thrown = Exception::from_message(ctx.clone(), &message)?;
    thrown.set("errno", -number)?;
    thrown.set("code", code)?;
    thrown.set("syscall", call)?;
    for (key, path) in ["path", "dest"].into_iter().zip(paths) {
        thrown.set(key, *path)?;
    }
    Err(thrown.throw())
}

fn environment() -> Vec<Vec<String>> {
    std::env::vars_os().map(|(name, value)| vec![text(name), text(value)]).collect()
}

/// User and system time, in microseconds.
fn cpu_times() -> Vec<f64> {
    let usage = sandbox::usage();
    [usage.ru_utime, usage.ru_stime].map(|it| it.tv_sec as f64 * 1e6 + it.tv_usec as f64).into()
}

fn is_terminal(fd: i32) -> bool {
    // SAFETY: any number may be asked about.
    unsafe { libc::isatty(fd) == 1 }
}

/// Gives `{builtin}`, `{path, isEsm}` or `{problem}`.
fn resolve<'js>(ctx: Ctx<'js>, folder: String, name: String, import: bool) -> Result<Object<'js>> {
    let by = if import { By::Import } else { By::Require };
    let result = Object::new(ctx.clone())?;
    match State::of(&ctx).resolver.resolve(Path::new(&folder), &name, by) {
        Ok(Found::Builtin(name)) => result.set("builtin", name)?,
        Ok(Found::File { path, is_esm }) => {
            result.set("path", text(path))?;
            result.set("isEsm", is_esm)?;
        }
        Err(problem) => result.set("problem", problem)?,
    }
    Ok(result)
}

/// `flags` are Node's letters, such as `r`, `w+` or `ax`.
fn open(ctx: Ctx, path: String, flags: String, mode: u32) -> Result<i32> {
    let has = |letter| flags.contains(letter);
    let mut options = OpenOptions::new();
    options.read(has('r') || has('+')).write(!has('r') || has('+')).append(has('a'));
    options.create(!has('r')).truncate(has('w')).create_new(has('x')).mode(mode);
    // The file may be standard output under another name.
    output::flush().map_err(|fault| State::of(&ctx).guard.throw(&ctx, fault))?;
    attempt(&ctx, "open", &[&path], || Ok(options.open(&path)?.into_raw_fd()))
}

fn close(ctx: Ctx, fd: u16) -> Result<()> {
    // The standard descriptors stay open, since errors are still to be reported.
    if fd <= 2 {
        return Ok(());
    }
    // SAFETY: descriptors are the program's to close, as they are on Node.
    attempt(&ctx, "close", &[], || checked(unsafe { libc::close(fd.into()) }))
}

fn checked(status: i32) -> io::Result<()> {
    if status < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn read<'js>(ctx: Ctx<'js>, fd: u16, into: TypedArray<'js, u8>, at: Option<u64>) -> Result<usize> {
    let guard = &State::of(&ctx).guard;
    if fd == 0 {
        output::flush().map_err(|fault| guard.throw(&ctx, fault))?;
        // Unlike a read, a poll ends at Ctrl-C.
        while matches!(signals::poll([0], libc::POLLIN, None), Ok([false])) {
            guard.must_stop();
            guard.check(&ctx)?;
        }
    }
    let Some(mut bytes) = into.as_raw() else { return Ok(0) };
    attempt(&ctx, "read", &[], || {
        // SAFETY: no JavaScript runs while the bytes are borrowed, so the buffer stays as it is.
        let (bytes, mut file) = (unsafe { bytes.as_mut() }, borrow_file(fd.into()));
        match at {
            Some(position) => file.read_at(bytes, position),
            None => file.read(bytes),
        }
    })
}

fn write<'js>(ctx: Ctx<'js>, fd: u16, data: Value<'js>, at: Option<u64>) -> Result<usize> {
    State::of(&ctx).guard.check(&ctx)?;
    let mut file = borrow_file(fd.into());
    let written = with_bytes(data, |bytes| {
        match at {
            Some(position) => file.write_all_at(bytes, position),
            None => file.write_all(bytes),
        }
        .map(|()| bytes.len())
    })?;
    attempt(&ctx, "write", &[], || written)
}

/// `call` is `stat`, `lstat` or `fstat`, for which the subject is a descriptor.
fn stat<'js>(ctx: Ctx<'js>, call: String, subject: Value<'js>) -> Result<Object<'js>> {
    let found = if call == "fstat" {
        let file = borrow_file(subject.get::<u16>()?.into());
        attempt(&ctx, &call, &[], || file.metadata())?
    } else {
        let path: String = subject.get()?;
        let look = if call == "stat" { fs::metadata } else { fs::symlink_metadata };
        attempt(&ctx, &call, &[&path], || look(&path))?
    };
    let time = |seconds: i64, nanoseconds: i64| seconds as f64 * 1e3 + nanoseconds as f64 / 1e6;
    let stats = Object::new(ctx)?;
    for (name, value) in [
        ("dev", found.dev() as f64),
        ("mode", found.mode().into()),
        ("nlink", found.nlink() as f64),
        ("uid", found.uid().into()),
        ("gid", found.gid().into()),
        ("ino", found.ino() as f64),
        ("size", found.size() as f64),
        ("atimeMs", time(found.atime(), found.atime_nsec())),
        ("mtimeMs", time(found.mtime(), found.mtime_nsec())),
        ("ctimeMs", time(found.ctime(), found.ctime_nsec())),
    ] {
        stats.set(name, value)?;
    }
    Ok(stats)
}

fn list(ctx: Ctx, path: String) -> Result<Vec<String>> {
    let mut names: Vec<String> = attempt(&ctx, "scandir", &[&path], || {
        fs::read_dir(&path)?.map(|entry| Ok(text(entry?.file_name()))).collect()
    })?;
    names.sort();
    Ok(names)
}

fn access(ctx: Ctx, path: String, mode: i32) -> Result<()> {
    attempt(&ctx, "access", &[&path], || {
        let path = CString::new(path.as_str())?;
        // SAFETY: the path ends in NUL and outlives the call.
        checked(unsafe { libc::access(path.as_ptr(), mode) })
    })
}

/// The calls that give a path.
fn locate(ctx: Ctx, call: String, path: String) -> Result<String> {
    attempt(&ctx, &call, &[&path], || match call.as_str() {
        "getcwd" => std::env::current_dir(),
        "readlink" => fs::read_link(&path),
        _ => fs::canonicalize(&path),
    })
    .map(text)
}

/// The calls that give nothing.
fn change(ctx: Ctx, call: String, paths: Vec<String>) -> Result<()> {
    let paths: Vec<&str> = paths.iter().map(String::as_str).collect();
    attempt(&ctx, &call, &paths, || match (call.as_str(), &paths[..]) {
        ("chdir", [path]) => std::env::set_current_dir(path),
        ("mkdir", [path]) => fs::DirBuilder::new().create(path),
        ("mkdtemp", [path]) => fs::DirBuilder::new().mode(0o700).create(path),
        ("rmdir", [path]) => fs::remove_dir(path),
        ("unlink", [path]) => fs::remove_file(path),
        ("rename", [from, to]) => fs::rename(from, to),
        ("symlink", [from, to]) => std::os::unix::fs::symlink(from, to),
        _ => Err(io::ErrorKind::InvalidInput.into()),
    })
}
