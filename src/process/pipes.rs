//! A child's three streams, moved along together so that none can block another.

use super::tail::Tail;

#[cfg(unix)]
pub(super) use polled::Pipes;
#[cfg(not(unix))]
pub(super) use threaded::Pipes;

const CHUNK: usize = 1 << 16;

/// What a child has written.
#[derive(Default)]
pub(super) struct Received {
    /// Standard output that has not been taken yet.
    pub(super) output: Vec<u8>,
    pub(super) errors: Tail,
    pub(super) output_ended: bool,
    pub(super) errors_ended: bool,
}

impl Received {
    /// No bytes mean the end of the stream, as they do for `read`.
    fn add_output(&mut self, bytes: &[u8]) {
        self.output.extend_from_slice(bytes);
        self.output_ended = bytes.is_empty();
    }

    fn add_errors(&mut self, bytes: &[u8]) {
        self.errors.add(bytes);
        self.errors_ended = bytes.is_empty();
    }
}

/// One thread and `poll`, which halves the wake-ups that a step costs.
#[cfg(unix)]
mod polled {
    use std::collections::VecDeque;
    use std::io::{self, ErrorKind, Read, Write};
    use std::os::fd::AsFd;
    use std::process::{ChildStderr, ChildStdin, ChildStdout};
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    use super::{CHUNK, Received};

    pub(in crate::process) struct Pipes {
        input: Option<ChildStdin>,
        output: ChildStdout,
        errors: ChildStderr,
        unsent: VecDeque<u8>,
        closing: bool,
        chunk: Vec<u8>,
    }

    impl Pipes {
        pub(in crate::process) fn new(
            input: ChildStdin,
            output: ChildStdout,
            errors: ChildStderr,
        ) -> io::Result<Self> {
            rustix::io::ioctl_fionbio(&input, true)?;
            // The child can then write its next long reply while this one is judged.
            #[cfg(target_os = "linux")]
            let _ = rustix::pipe::fcntl_setpipe_size(&output, 1 << 20);
            Ok(Self {
                input: Some(input),
                output,
                errors,
                unsent: VecDeque::new(),
                closing: false,
                chunk: vec![0; CHUNK],
            })
        }

        pub(in crate::process) fn send(&mut self, bytes: &[u8]) {
            self.unsent.extend(bytes);
            self.write_some();
        }

        /// Ends the child's input, once it has taken what was sent.
        pub(in crate::process) fn close_input(&mut self) {
            self.closing = true;
            self.write_some();
        }

        /// Waits up to `wait` for a stream to move, and says whether one did.
        pub(in crate::process) fn pump(&mut self, wait: Duration, into: &mut Received) -> bool {
            let input = self.input.as_ref().filter(|_| !self.unsent.is_empty());
            let streams = [
                input.map(|input| (input.as_fd(), PollFlags::OUT)),
                (!into.output_ended).then(|| (self.output.as_fd(), PollFlags::IN)),
                (!into.errors_ended).then(|| (self.errors.as_fd(), PollFlags::IN)),
            ];
            let mut polled: Vec<_> = (streams.iter().flatten())
                .map(|&(stream, flags)| PollFd::from_borrowed_fd(stream, flags))
                .collect();
            // If it is interrupted nothing is ready, and the caller comes back.
            let _ = poll(&mut polled, Timespec::try_from(wait).ok().as_ref());
            let mut ready = polled.iter().map(|stream| !stream.revents().is_empty());
            let [input, output, errors] =
                streams.map(|stream| stream.is_some() && ready.next() == Some(true));

            if input {
                self.write_some();
            }
            if output && let Some(bytes) = read(&mut self.output, &mut self.chunk) {
                into.add_output(bytes);
            }
            if errors && let Some(bytes) = read(&mut self.errors, &mut self.chunk) {
                into.add_errors(bytes);
            }
            input || output || errors
        }

        fn write_some(&mut self) {
            if let Some(input) = &mut self.input
                && !self.unsent.is_empty()
            {
                match input.write(self.unsent.as_slices().0) {
                    Ok(written) => drop(self.unsent.drain(..written)),
                    Err(error) if is_transient(&error) => {}
                    // The child has closed its end. What it does next tells why.
                    Err(_) => self.input = None,
                }
            }
            if self.input.is_none() || (self.closing && self.unsent.is_empty()) {
                self.input = None;
                self.unsent.clear();
            }
        }
    }

    fn is_transient(error: &io::Error) -> bool {
        matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
    }

    fn read<'a>(stream: &mut impl Read, chunk: &'a mut [u8]) -> Option<&'a [u8]> {
        match stream.read(chunk) {
            Err(error) if is_transient(&error) => None,
            outcome => Some(&chunk[..outcome.unwrap_or(0)]),
        }
    }
}

/// A thread for each stream, where pipes cannot be polled.
#[cfg(any(test, not(unix)))]
mod threaded {
    use std::io::{self, Read, Write};
    use std::process::{ChildStderr, ChildStdin, ChildStdout};
    use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
    use std::thread;
    use std::time::Duration;

    use super::{CHUNK, Received};

    type Add = fn(&mut Received, &[u8]);

    pub(in crate::process) struct Pipes {
        input: Option<Sender<Vec<u8>>>,
        chunks: Receiver<(Add, Vec<u8>)>,
        /// Keeps the channel open, so that waiting on it takes time after both streams have ended.
        _idle: SyncSender<(Add, Vec<u8>)>,
    }

    impl Pipes {
        pub(in crate::process) fn new(
            mut input: ChildStdin,
            output: ChildStdout,
            errors: ChildStderr,
        ) -> io::Result<Self> {
            let (requests, unsent) = mpsc::channel::<Vec<u8>>();
            thread::Builder::new()
                .spawn(move || unsent.iter().try_for_each(|bytes| input.write_all(&bytes)))?;
            let (sender, chunks) = mpsc::sync_channel(4);
            forward(output, Received::add_output, sender.clone())?;
            forward(errors, Received::add_errors, sender.clone())?;
            Ok(Self {
                input: Some(requests),
                chunks,
                _idle: sender,
            })
        }

        pub(in crate::process) fn send(&mut self, bytes: &[u8]) {
            self.input
                .take_if(|input| input.send(bytes.to_vec()).is_err());
        }

        pub(in crate::process) fn close_input(&mut self) {
            self.input = None;
        }

        pub(in crate::process) fn pump(&mut self, wait: Duration, into: &mut Received) -> bool {
            let chunk = self.chunks.recv_timeout(wait);
            chunk.map(|(add, bytes)| add(into, &bytes)).is_ok()
        }
    }

    fn forward(
        mut stream: impl Read + Send + 'static,
        add: Add,
        chunks: SyncSender<(Add, Vec<u8>)>,
    ) -> io::Result<()> {
        let mut chunk = vec![0; CHUNK];
        let copy = move || {
            loop {
                let length = stream.read(&mut chunk).unwrap_or(0);
                if chunks.send((add, chunk[..length].to_vec())).is_err() || length == 0 {
                    return;
                }
            }
        };
        thread::Builder::new().spawn(copy).map(drop)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::process::{Command, Stdio};
    use std::time::Duration;

    use super::*;

    macro_rules! echo_test {
        ($name:ident, $pipes:ty) => {
            #[test]
            fn $name() {
                let mut child = (Command::new("sh").args(["-c", "cat; echo done >&2"]))
                    .stdin(Stdio::piped())
                    .stdout(Stdio::piped())
                    .stderr(Stdio::piped())
                    .spawn()
                    .unwrap();
                let (input, output) = (child.stdin.take(), child.stdout.take());
                let errors = child.stderr.take().unwrap();
                let mut pipes = <$pipes>::new(input.unwrap(), output.unwrap(), errors).unwrap();
                let sent: Vec<u8> = (0..1_000_000).map(|index| (index % 251) as u8).collect();
                pipes.send(&sent);
                pipes.close_input();
                let mut received = Received::default();
                while !(received.output_ended && received.errors_ended) {
                    assert!(pipes.pump(Duration::from_secs(60), &mut received));
                }
                assert!(received.output == sent);
                assert_eq!(received.errors.lines(), ["done"]);
                assert!(child.wait().unwrap().success());
            }
        };
    }

    echo_test!(polled_pipes_carry_more_than_they_hold, polled::Pipes);
    echo_test!(threaded_pipes_carry_more_than_they_hold, threaded::Pipes);
}
