//! What the compiler asks of JavaScript: text, files and evaluation.

use std::ffi::c_void;
use std::io;
use std::path::Path;

use polylisp_compiler::dialect::Fault;
use polylisp_compiler::{Files, Host};

pub type Serve<'a> = &'a mut dyn FnMut(&str) -> String;

// Where these give a length, that many bytes wait for `take`. A failure is `!length`, and the bytes
// say why.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    fn take(into: *mut u8);
    fn give(text: *const u8, length: usize);
    fn read_file(path: *const u8, length: usize) -> isize;
    fn exchange(message: *const u8, length: usize, realm: Realm, serve: *mut c_void) -> isize;
}

fn take_bytes(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: the host writes as many bytes as it announced.
    unsafe { take(bytes.as_mut_ptr()) };
    bytes
}

pub fn take_text(length: usize) -> String {
    String::from_utf8(take_bytes(length)).unwrap_or_default()
}

pub fn give_text(text: &str) {
    // SAFETY: the host copies the text before it returns.
    unsafe { give(text.as_ptr(), text.len()) }
}

fn length_or_reason(outcome: isize) -> Result<usize, String> {
    usize::try_from(outcome).map_err(|_| take_text(!outcome as usize))
}

pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = path.to_string_lossy();
        // SAFETY: the host copies the path before it returns.
        let outcome = unsafe { read_file(path.as_ptr(), path.len()) };
        length_or_reason(outcome).map(take_bytes).map_err(io::Error::other)
    }
}

/// The two places where a compiler has JavaScript run.
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Realm {
    Program,
    Macros,
}

impl Host for Realm {
    fn exchange(&self, message: &str, mut serve: Serve) -> Result<String, Fault> {
        let serve = (&raw mut serve).cast();
        // SAFETY: the host passes `serve` to `compiler_send` only until this call returns.
        let outcome = unsafe { exchange(message.as_ptr(), message.len(), *self, serve) };
        length_or_reason(outcome).map(take_text).map_err(|reason| match reason.as_str() {
            "too slow" => Fault::TooSlow,
            _ => Fault::Broken(reason),
        })
    }
}
