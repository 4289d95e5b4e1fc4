//! The `cargo test` command that builds and runs the present test as it was built and run.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::text::{joined, shell_word};

/// What cannot be told of the build is left out.
pub(super) fn test_command(name: Option<&str>) -> String {
    let mut words = vec!["cargo".to_owned(), "test".into()];
    if let Ok(package) = env::var("CARGO_PKG_NAME") {
        words.extend(["-p".into(), package.clone()]);
        // Only in its own workspace is a package found by its name.
        if let Some(way) = way_from_the_shell().filter(|_| Path::new("Cargo.lock").exists()) {
            let manifest = way.join("Cargo.toml").to_string_lossy().into_owned();
            words.extend(["--manifest-path".into(), manifest]);
        }
        let program = env::current_exe().unwrap_or_default();
        // Cargo builds a test as PROFILE/deps/NAME-HASH.
        if let Some(deps) = program.parent().filter(|it| it.ends_with("deps"))
            && let Some(folder) = deps.parent()
        {
            match folder.file_name().and_then(|name| name.to_str()) {
                None | Some("debug") => {}
                Some("release") => words.push("--release".into()),
                Some(profile) => words.extend(["--profile".into(), profile.into()]),
            }
            words.extend(feature_options(&package, &program, folder).unwrap_or_default());
        }
    }
    if let Some(name) = name {
        words.extend(["--".into(), "--exact".into(), name.into()]);
        let ignored = env::args_os().any(|word| word == "--ignored" || word == "--include-ignored");
        words.extend(ignored.then(|| "--include-ignored".into()));
    }
    joined(words.iter().map(shell_word), " ")
}

/// Cargo runs a test in its package's folder. This leads there, unless the shell is there too.
pub(super) fn way_from_the_shell() -> Option<PathBuf> {
    let here = env::current_dir().ok()?;
    let shell = Path::new(&env::var_os("PWD")?).canonicalize().ok()?;
    (here != shell).then(|| here.strip_prefix(shell).unwrap_or(&here).to_owned())
}

/// A running test is told nothing of its features, but Cargo notes them beside it.
fn feature_options(package: &str, program: &Path, folder: &Path) -> Option<Vec<String>> {
    let (_, hash) = program.file_stem()?.to_str()?.rsplit_once('-')?;
    let notes = fs::read_dir(
        folder
            .join(".fingerprint")
            .join(format!("{package}-{hash}")),
    )
    .ok()?;
    let mut paths = notes.flatten().map(|entry| entry.path());
    let path = paths.find(|path| path.extension().is_some_and(|it| it == "json"))?;
    let note = fs::read_to_string(path).ok()?;
    // Each is a list in a string, as in "features":"[\"std\"]". No name needs an escape.
    let list = |field: &str| {
        let (_, rest) = note.split_once(&format!("\"{field}\":\"["))?;
        let names = rest.split_once(']')?.0.split("\\\"").skip(1).step_by(2);
        Some(Vec::from_iter(names))
    };
    let (enabled, mut words) = (list("features")?, Vec::new());
    if list("declared_features")?.contains(&"default") && !enabled.contains(&"default") {
        words.push("--no-default-features".into());
    }
    if enabled.iter().any(|&it| it != "default") {
        words.extend(["--features".into(), enabled.join(",")]);
    }
    Some(words)
}
