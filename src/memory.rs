//! The command's allocator: the system's, but running out of memory is an error and no abort.
//!
//! The limits count states and arcs, and cannot know how much memory the process may have.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::Once;

const MESSAGE: &str = "error: out of memory: this needs more than the limit on the process allows
 = help: raise that limit (`ulimit -v`); a lower `--max-automaton-size` shows where a grammar grows
";

struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

// SAFETY: each method hands its arguments to `System` and returns what that gives. None unwinds.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_exit(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn or_exit(block: *mut u8) -> *mut u8 {
    static REPORT: Once = Once::new();
    if block.is_null() {
        // Nothing here allocates. A second thread that fails waits for the first to end the process.
        REPORT.call_once(|| {
            let _ = std::io::stderr().write_all(MESSAGE.as_bytes());
            std::process::exit(1)
        });
    }
    block
}

/// Makes glibc keep freed memory for the next automaton, and not hand it back to the kernel only to
/// fault it in again. That is an eighth of the time of compiling SMOR.
pub fn keep_freed_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::c_int;
        // SAFETY: this is glibc's signature, and it takes any two numbers.
        unsafe extern "C" {
            safe fn mallopt(parameter: c_int, value: c_int) -> c_int;
        }
        const TRIM_THRESHOLD: c_int = -1;
        const MMAP_THRESHOLD: c_int = -3;
        mallopt(TRIM_THRESHOLD, 128 << 20);
        mallopt(MMAP_THRESHOLD, 32 << 20);
    }
}
