//! Fuzz targets around a blind imitation of libFuzzer's command line.

use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};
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
        "our-bug" => pretends_that_the_models_disagree,
        "hopeless" => |_| panic!("whatever the input"),
        "unusable" => |_| {
            eprintln!("a setting is missing");
            process::exit(2);
        },
        "sleeps" => |bytes| {
            if !bytes.is_empty() {
                // More than a pipe holds, so this returns only once the parent has taken charge.
                eprintln!("{}", "z".repeat(2 << 20));
                fs::write("asleep", process::id().to_string()).unwrap();
                thread::sleep(Duration::from_secs(120));
            }
        },
        _ => return None,
    })
}

/// It dies, and then answers as a target does whose run ends in `Error::Internal`.
fn pretends_that_the_models_disagree(bytes: &[u8]) {
    match env::var("SPARSECHECK_FUZZ_TASK").as_deref() {
        Ok("seed") => fuzz::run::<Builtin>(bytes),
        Ok(_) => {
            let answers = Path::new(&env::var("SPARSECHECK_FUZZ_FOLDER").unwrap()).join("answers");
            fs::write(answers, r#"{"internal":"the models disagree"}"#).unwrap();
        }
        Err(_) => assert!(bytes.is_empty()),
    }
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
    } else {
        fuzz_briefly(target, &paths, flag("-artifact_prefix=").unwrap());
    }
    ExitCode::SUCCESS
}

fn fuzz_briefly(target: Body, folders: &[String], artifact_prefix: &str) {
    let stored = folders.iter().flat_map(|folder| inputs_in(folder));
    let stored = Vec::from_iter(stored.flat_map(fs::read));
    let mut rng = fastrand::Rng::with_seed(0);
    // The first byte keeps N small.
    let random = (0..30).map(|_| [vec![4], (0..40).map(|_| rng.u8(..)).collect()].concat());
    for (count, bytes) in (1..).zip([Vec::new()].into_iter().chain(stored).chain(random)) {
        eprintln!("#{count}\tpulse");
        // Written first, as a process that dies cannot write it afterwards.
        let sum: u64 = bytes.iter().map(|&byte| u64::from(byte)).sum();
        let artifact = format!("{artifact_prefix}crash-{sum}");
        if !env::args().next().unwrap().ends_with("sleeps") {
            fs::write(&artifact, &bytes).unwrap();
        }
        target(&bytes);
        let _ = fs::remove_file(artifact);
        fs::write(
            Path::new(&folders[0]).join(format!("new-{}", sum % 3)),
            bytes,
        )
        .unwrap();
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
