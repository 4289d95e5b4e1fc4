//! How busy the machine is, so that time spent waiting for a processor is not blamed on a subject.

#![allow(
    unsafe_code,
    reason = "the safe wrappers of these calls add a tenth to what a user builds for us"
)]

/// How many times longer than on an idle machine work takes now, from 1 to 10. It spins for 50 ms.
#[cfg(unix)]
pub(crate) fn slowdown() -> f64 {
    use std::time::{Duration, Instant};

    let spin = || {
        // The caller may be kept on one processor with a subject that is spinning there.
        #[cfg(target_os = "linux")]
        // SAFETY: the set of processors is plain data of that size.
        unsafe {
            let (mut anywhere, size) = (std::mem::zeroed(), size_of::<libc::cpu_set_t>());
            if libc::sched_getaffinity(libc::getpid(), size, &mut anywhere) == 0 {
                libc::sched_setaffinity(0, size, &anywhere);
            }
        }
        let started = Instant::now();
        while started.elapsed() < Duration::from_millis(50) {}
        // SAFETY: a time is plain data, and the call only writes it.
        let ran = unsafe {
            let mut time: libc::timespec = std::mem::zeroed();
            (libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) == 0).then_some(time)
        }?;
        let ran = Duration::new(ran.tv_sec as u64, ran.tv_nsec as u32);
        Some(started.elapsed().div_duration_f64(ran))
    };
    let thread = std::thread::Builder::new().spawn(spin).ok();
    let slowdown = thread.and_then(|thread| thread.join().ok()?);
    slowdown
        .filter(|&it| it >= 1.25)
        .map_or(1.0, |it| it.min(10.0))
}

#[cfg(not(unix))]
pub(crate) fn slowdown() -> f64 {
    1.0
}

/// The scheduling priority of one thread. Only Linux can lower it.
#[derive(Default)]
pub(crate) struct Priority(std::sync::OnceLock<u32>);

impl Priority {
    pub(crate) fn tie_to_this_thread(&self) {
        #[cfg(target_os = "linux")]
        // SAFETY: the call takes no argument and cannot fail.
        (self.0).get_or_init(|| unsafe { libc::syscall(libc::SYS_gettid) as u32 });
    }

    pub(crate) fn lower(&self) {
        if let Some(&_thread) = self.0.get() {
            #[cfg(target_os = "linux")]
            // SAFETY: the call takes only numbers. A failure leaves the thread as it is.
            unsafe {
                libc::setpriority(libc::PRIO_PROCESS, _thread, 19)
            };
        }
    }
}
