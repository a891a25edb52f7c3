//! The allocator. Compiling makes and frees millions of small nodes.

use libmimalloc_sys::{mi_option_set_default, mi_option_t};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay` in `mimalloc.h`; the crate gives it no name.
const PURGE_DELAY: mi_option_t = 15;

/// By default freed pages are kept for a second, which is a whole build, so what one stage freed
/// counts towards the peak of the next. What compiles again and again is faster with the default.
/// Call it before starting threads.
pub fn return_free_pages_promptly() {
    const MILLISECONDS: std::ffi::c_long = 50;
    // SAFETY: the only other thread waits for this one, so nothing is reading the option.
    unsafe { mi_option_set_default(PURGE_DELAY, MILLISECONDS) };
}
