//! Keeping standard output for the replies.

#![allow(unsafe_code, reason = "only the C runtime has `dup2` on every system")]

use std::fs::File;
use std::io::{self, Write};

/// What the set prints from now on goes to standard error.
pub(super) fn take_standard_output() -> io::Result<File> {
    let mut output = io::stdout().lock();
    output.flush()?;
    #[cfg(unix)]
    let replies = std::os::fd::AsFd::as_fd(&output).try_clone_to_owned()?;
    #[cfg(windows)]
    let replies = std::os::windows::io::AsHandle::as_handle(&output).try_clone_to_owned()?;
    // SAFETY: both descriptors belong to the process, and both stay open.
    match unsafe { libc::dup2(2, 1) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok(replies.into()),
    }
}
