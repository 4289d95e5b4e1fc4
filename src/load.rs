//! How busy the machine is, so that time spent waiting for a processor is not blamed on a subject.

/// How many times longer than on an idle machine work takes now, from 1 to 10. It spins for 50 ms.
#[cfg(unix)]
pub(crate) fn slowdown() -> f64 {
    use std::time::{Duration, Instant};

    use rustix::time::{ClockId, clock_gettime};

    let spin = || {
        // The caller may be kept on one processor with a subject that is spinning there.
        #[cfg(target_os = "linux")]
        let _ = rustix::thread::sched_getaffinity(Some(rustix::process::getpid()))
            .and_then(|anywhere| rustix::thread::sched_setaffinity(None, &anywhere));
        let started = Instant::now();
        while started.elapsed() < Duration::from_millis(50) {}
        let ran = Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).ok()?;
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
