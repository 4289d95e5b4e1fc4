//! The stack of the main thread, on which a fuzzer runs the set.

#![allow(unsafe_code, reason = "no safe interface changes a signal's handler")]

use std::sync::Once;
use std::{mem, ptr};

use rustix::process::{Resource, getrlimit, setrlimit};

use crate::subject::STACK_BYTES;

const HANDLER_STACK_BYTES: usize = 1 << 20;

pub(super) fn prepare() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        if cfg!(target_os = "linux") {
            raise_the_limit();
        }
        let_the_fuzzer_see_an_overflow();
    });
}

/// The set gets as much stack as a check would give it.
fn raise_the_limit() {
    let mut limit = getrlimit(Resource::Stack);
    limit.current = limit.current.map(|it| it.max(STACK_BYTES as u64));
    // It fails only where the hard limit is lower.
    let _ = setrlimit(Resource::Stack, limit);
}

/// libFuzzer saves the input in a handler, which cannot run on a full stack and has no other.
fn let_the_fuzzer_see_an_overflow() {
    // SAFETY: both structs are plain data, the new stack is never freed, and the handler is the
    // one that the system has just given.
    unsafe {
        let mut stack: libc::stack_t = mem::zeroed();
        libc::sigaltstack(ptr::null(), &mut stack);
        if stack.ss_flags & libc::SS_DISABLE == 0 {
            // A sanitizer has set one up, or Rust's own `main`.
            return;
        }
        stack.ss_sp = vec![0_u8; HANDLER_STACK_BYTES].leak().as_mut_ptr().cast();
        (stack.ss_size, stack.ss_flags) = (HANDLER_STACK_BYTES, 0);
        libc::sigaltstack(&stack, ptr::null_mut());
        for signal in [libc::SIGSEGV, libc::SIGBUS] {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut action);
            action.sa_flags |= libc::SA_ONSTACK;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}
