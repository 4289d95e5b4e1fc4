//! Fuzz targets around a blind imitation of libFuzzer's command line.

use std::path::{Path, PathBuf};
use std::process::{self, Command, ExitCode};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use std::{env, fs, thread};

use sparsecheck::{Builtin, Check, Declaration, Event, Level, Subject, Universe, View};
use sparsecheck::{catalog, fuzz};

type Body = fn(&[u8]);

pub fn named_by_this_program() -> Option<Body> {
    let program = env::current_exe().unwrap();
    Some(match program.file_name()?.to_str()? {
        "sound" => fuzz::run::<Builtin>,
        "faulty" => |bytes| {
            fuzz::run::<Builtin>(bytes);
            Check::new(catalog::find("swaps-with-array-end").unwrap()).fuzz(bytes);
        },
        "aborts" => |bytes| {
            Check::of::<Builtin>().level(Level::Ref2).fuzz(bytes);
            fuzz::run::<FailsOnBind<false>>(bytes);
        },
        "leaks" => |bytes| {
            fuzz::run::<FailsOnBind<true>>(bytes);
            if HAS_LEAKED.load(Relaxed) {
                eprintln!("==1==ERROR: LeakSanitizer: detected memory leaks");
                eprintln!("SUMMARY: AddressSanitizer: 8 byte(s) leaked in 1 allocation(s).");
                process::exit(77);
            }
        },
        "parser" => |bytes| assert!(!bytes.starts_with(b"!"), "cannot parse that"),
        "stalls" => |bytes| {
            // Only once, as after a suspend.
            if !bytes.is_empty() && fs::File::create_new("stalled").is_ok() {
                time_out();
            }
        },
        "hangs" => |bytes| {
            if bytes.starts_with(&[4]) {
                time_out();
            }
        },
        "judged" => |_| assert_eq!(env::var("SPARSECHECK_JUDGE").unwrap(), "machines"),
        "vanishes" => |bytes| {
            if !bytes.is_empty() {
                process::abort();
            }
        },
        "hopeless" => |_| panic!("whatever the input"),
        "unusable" => |_| {
            eprintln!("a setting is missing");
            process::exit(2);
        },
        "sleeps" => |bytes| {
            if !bytes.is_empty() {
                fs::write("asleep", process::id().to_string()).unwrap();
                thread::sleep(Duration::from_secs(120));
            }
        },
        _ => return None,
    })
}

fn time_out() {
    eprintln!("SUMMARY: libFuzzer: timeout");
    process::exit(70);
}

pub fn run(target: Body) -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|it| it.starts_with('-'));
    let flag = |name: &str| flags.iter().find_map(|flag| flag.strip_prefix(name));
    if Path::new(&paths[0]).is_file() {
        target(&fs::read(&paths[0]).unwrap());
    } else if flag("-merge=").is_some() {
        let first = inputs_in(&paths[1]).into_iter().min().unwrap();
        fs::copy(first, Path::new(&paths[0]).join("merged")).unwrap();
    } else if flag("-fork=").is_some() {
        fuzz_briefly(&paths, flag("-artifact_prefix=").unwrap());
    }
    ExitCode::SUCCESS
}

/// As with `-fork` and `-ignore_crashes`, inputs run in children, and a crash is saved and counted.
fn fuzz_briefly(folders: &[String], artifact_prefix: &str) {
    let stored = folders.iter().flat_map(|folder| inputs_in(folder));
    let stored = Vec::from_iter(stored.flat_map(fs::read));
    let (mut rng, mut crashes) = (fastrand::Rng::with_seed(0), 0);
    let program = env::current_exe().unwrap();
    let input = env::temp_dir().join("input");
    // The first byte keeps N small.
    let random = (0..30).map(|_| [vec![4], (0..40).map(|_| rng.u8(..)).collect()].concat());
    for (count, bytes) in (1..).zip(stored.into_iter().chain(random)) {
        fs::write(&input, &bytes).unwrap();
        let status = Command::new(&program).arg(&input).output().unwrap().status;
        let sum: u64 = bytes.iter().map(|&byte| u64::from(byte)).sum();
        crashes += u64::from(!status.success());
        eprintln!(
            "#{count}: cov: 1 ft: 1 corp: 1 exec/s: 9 oom/timeout/crash: 0/0/{crashes} time: 1s"
        );
        let path = match status.code() {
            Some(0) => format!("{}/new-{}", folders[0], sum % 3),
            Some(70) => format!("{artifact_prefix}timeout-{sum}"),
            _ if program.ends_with("vanishes") => continue,
            _ => format!("{artifact_prefix}crash-{sum}"),
        };
        fs::write(path, bytes).unwrap();
    }
}

fn inputs_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

static HAS_LEAKED: AtomicBool = AtomicBool::new(false);

/// Unless it only `LEAKS`, it takes its process down, as a sanitizer or a stack overflow would.
struct FailsOnBind<const LEAKS: bool>(Builtin);

impl<const LEAKS: bool> Subject for FailsOnBind<LEAKS> {
    fn declare() -> Declaration {
        Declaration::new("exits", &[Event::Remove, Event::Bind])
    }

    fn init(universe: Universe) -> Self {
        Self(Builtin::init(universe))
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn show(&self, view: &mut View<'_>) {
        self.0.show(view);
    }

    fn remove(&mut self, value: i64) {
        self.0.remove(value);
    }

    fn bind(&mut self, value: i64) {
        if !LEAKS {
            process::abort();
        }
        HAS_LEAKED.store(true, Relaxed);
        self.0.bind(value);
    }
}
