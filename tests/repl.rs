//! The REPL, on a pipe and at a terminal.

mod support;

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use support::{BINARY, ENGINES, Folder};

#[test]
fn a_piped_session_outlives_its_errors_and_leaves_input_to_the_program() {
    let input = r#"(def kept 7)
(begin (setTimeout (# () (error "in a timer")) 0) nowhere)
(def bytes (construct Uint8Array 5))
((require "fs").readSync 0 bytes)
data
(import (x) "./lib.hcl")
(+ kept x (size bytes))
(unfinished"#;
    for engine in ENGINES {
        let folder = Folder::with(&[("lib.hcl", "(def x 100) (export x)")]);
        let outcome =
            folder.polylisp_with_input(&["repl", "--lang", "hcl", "--engine", engine], input);
        for piece in ["nowhere is not defined", "in a timer", "never closed"] {
            assert!(outcome.stderr.contains(piece), "{}", outcome.stderr);
        }
        assert!(!outcome.stderr.contains("data"), "{}", outcome.stderr);
        assert!(outcome.success().ends_with("\n112\n"));
    }
}

#[test]
fn an_endless_macro_is_stopped_and_the_session_goes_on() {
    let dax = "(define kept 7)\n(define-macro spin () (while true (macroexpand '(when a b))))\n(spin)\nkept\n";
    let json = r#"["def", "kept", 7]
        ["defn", "again", [], ["again"]]
        ["defmacro", "spin", [], ["again"]]
        ["spin"]
        "kept""#;
    std::thread::scope(|scope| {
        for (engine, (language, input)) in
            ENGINES.into_iter().flat_map(|it| [(it, ("dax", dax)), (it, ("json", json))])
        {
            scope.spawn(move || {
                let arguments = ["repl", "--lang", language, "--engine", engine];
                let outcome = Folder::with(&[]).polylisp_with_input(&arguments, input);
                assert!(outcome.stderr.contains("did not finish in time"), "{}", outcome.stderr);
                assert!(outcome.success().ends_with("7\n"));
            });
        }
    });
}

#[test]
fn exit_ends_a_session() {
    for engine in ENGINES {
        let arguments = ["repl", "--lang", "hcl", "--engine", engine];
        let outcome = Folder::with(&[]).polylisp_with_input(&arguments, "1\n(process.exit 3)\n2\n");
        assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (Some(3), "1\n", ""));
    }
}

/// A REPL on a pseudo-terminal.
struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<Vec<u8>>,
    unread: String,
}

impl Terminal {
    fn open(folder: &Folder, engine: &str) -> Terminal {
        let (mut ours, mut theirs) = (0, 0);
        let mut size = libc::winsize { ws_row: 50, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the pointers are to live values or null, and the new descriptors have no owner.
        let (keyboard, theirs) = unsafe {
            let (name, modes) = (std::ptr::null_mut(), std::ptr::null_mut());
            assert_eq!(libc::openpty(&mut ours, &mut theirs, name, modes, &raw mut size), 0);
            (File::from_raw_fd(ours), File::from_raw_fd(theirs))
        };
        let mut command = folder.command(BINARY, &["repl", "--lang", "hcl", "--engine", engine]);
        command.env("TERM", "xterm").env("XDG_STATE_HOME", folder.path("state"));
        let copy = || theirs.try_clone().unwrap();
        command.stdin(copy()).stdout(copy()).stderr(copy());
        // SAFETY: these calls are safe between fork and exec.
        unsafe {
            command.pre_exec(|| {
                libc::signal(libc::SIGINT, libc::SIG_DFL);
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            });
        }
        let (show, screen) = channel();
        let mut output = keyboard.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut bytes) {
                let _ = show.send(bytes[..count].to_vec());
            }
        });
        Terminal { child: command.spawn().unwrap(), keyboard, screen, unread: String::new() }
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    #[track_caller]
    fn see(&mut self, text: &str) {
        while !self.unread.contains(text) {
            let Ok(bytes) = self.screen.recv_timeout(Duration::from_secs(60)) else {
                panic!("{text:?} is not in {:?}", self.unread)
            };
            self.unread.push_str(&String::from_utf8_lossy(&bytes));
        }
        self.unread = self.unread.split_once(text).unwrap().1.to_owned();
    }

    /// What is left on the screen, once the REPL has ended.
    fn rest(&self) -> String {
        let last = self.screen.try_iter().flatten().collect::<Vec<u8>>();
        self.unread.clone() + &String::from_utf8_lossy(&last)
    }

    /// Types at the next prompt, and waits for a result.
    #[track_caller]
    fn enter(&mut self, keys: &str, result: &str) {
        self.see("hcl> ");
        self.press(keys);
        self.see(result);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn a_terminal_has_editing_timers_history_and_ctrl_c() {
    const CTRL_C: &str = "\x03";
    for engine in ENGINES {
        let folder = Folder::with(&[]);
        let mut terminal = Terminal::open(&folder, engine);
        terminal.enter("(def quantity\r(* 6 7))\r", "42");
        terminal.enter("(+ 100 quanti\t)\r", "142");
        terminal.enter("(begin (setTimeout (# () (console.log (* 11 11))) 200) 1)\r", "121");
        terminal.press("\r");
        for runaway in [
            "(begin (console.log (* 12 12)) (while true 1))\r",
            "(begin (await 1) (console.log (* 12 12)) (while true 1))\r",
            "(begin (console.log (* 12 12)) (await (construct Promise (# (go) (setTimeout go 1e6)))))\r",
            "(begin (when globalThis.process.on (process.on \"SIGINT\" (# () 1))) (await 1) (console.log (* 12 12)) (while true 1))\r",
        ] {
            terminal.enter(runaway, "144");
            terminal.press(CTRL_C);
            terminal.see("interrupted");
        }
        terminal.enter("(* quantity 10)\r", "420");
        terminal.see("hcl> ");
        terminal.press("\x04");
        assert_eq!(terminal.child.wait().unwrap().code(), Some(0), "{engine}: {}", terminal.rest());

        let mut terminal = Terminal::open(&folder, engine);
        terminal.enter("\x1b[A", "(* quantity 10)");
    }
}
