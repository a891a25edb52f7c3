//! The allocator. Compiling makes and frees millions of small nodes.

use libmimalloc_sys::{mi_option_set_default, mi_option_t};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay` in `mimalloc.h`; the crate gives it no name.
const PURGE_DELAY: mi_option_t = 15;

/// By default freed pages are kept for a second, which is a whole build, so what one stage freed
/// would count towards the peak of the next. Call it before there are other threads.
pub fn return_free_pages_promptly() {
    const MILLISECONDS: std::ffi::c_long = 10;
    // SAFETY: no other thread can be reading the option.
    unsafe { mi_option_set_default(PURGE_DELAY, MILLISECONDS) };
}
