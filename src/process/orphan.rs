//! Ends a pool's process with its parent, whatever its script is doing.

use napi_derive::napi;

/// Kills this process when its standard input, a pipe to which the parent never writes, is closed. That takes a
/// thread, since a script in an endless loop hears nothing. On Windows, Node's job object does the same.
#[napi]
pub fn end_with_parent() -> napi::Result<()> {
    #[cfg(unix)]
    {
        use std::io;
        use std::os::fd::{AsFd, AsRawFd};

        // A copy, which the script cannot close.
        let pipe = io::stdin().as_fd().try_clone_to_owned()?;
        std::thread::Builder::new().name("gpu-orphan".into()).spawn(move || {
            let mut watched = libc::pollfd { fd: pipe.as_raw_fd(), events: libc::POLLIN, revents: 0 };
            // SAFETY: the pointer is to one `pollfd`, whose descriptor this thread owns.
            while unsafe { libc::poll(&mut watched, 1, -1) } < 0 {
                std::thread::sleep(std::time::Duration::from_millis(10));
            }
            // SAFETY: it takes no pointer.
            unsafe { libc::kill(std::process::id().cast_signed(), libc::SIGKILL) };
        })?;
    }
    Ok(())
}
