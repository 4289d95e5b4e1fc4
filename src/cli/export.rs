//! `sparsecheck replay --itf`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::check::{Check, FileStatus};
use crate::error::Error;
use crate::report::itf::{self, Itf};
use crate::sync::lock;
use crate::text::shown;
use crate::trace::TraceFile;
use crate::trace::folder::{Existing, is_named_as_a_trace, write_atomically};

/// The file that each of `files` is exported to. Whatever stands in the way is found here, before
/// anything is run or written.
pub(super) fn destinations(
    files: &[TraceFile],
    to: &Path,
    as_folder: bool,
) -> Result<Vec<PathBuf>, Error> {
    if is_named_as_a_trace(to) {
        return Err(refusal(
            to,
            "this is the name of a trace; --itf takes the file to write",
        ));
    }
    let (mut paths, mut taken) = (Vec::new(), HashSet::new());
    for file in files {
        itf::check_size(file.trace()).map_err(|cause| refusal(file.path(), &cause))?;
        let name = file
            .stored_at()
            .and_then(Path::file_name)
            .unwrap_or("trace".as_ref());
        let path = if as_folder || to.is_dir() {
            to.join(name).with_extension("itf.json")
        } else {
            to.to_owned()
        };
        if !taken.insert(path.clone()) {
            return Err(refusal(
                &path,
                "two traces have this name; export them one at a time",
            ));
        }
        if path.symlink_metadata().is_ok_and(|there| !there.is_file()) {
            return Err(refusal(
                &path,
                "this is there already and is not a plain file",
            ));
        }
        let real = |path: &Path| path.canonicalize().ok();
        if real(&path).is_some_and(|path| real(file.path()) == Some(path)) {
            return Err(refusal(&path, "this is the trace itself"));
        }
        paths.push(path);
    }
    Ok(paths)
}

/// Runs `file` and writes its states to `path`. A skipped trace has none, and writes nothing.
pub(super) fn export(check: &Check, file: &TraceFile, path: &Path) -> Result<(), Error> {
    let states = Arc::<Mutex<Itf>>::default();
    let (mut check, recorder) = (check.clone(), states.clone());
    check.watcher = Some(Arc::new(move |step, record| {
        lock(&recorder).record(step, record);
    }));
    let (report, finding) = check.run_once(file)?;
    if let FileStatus::Skipped { .. } = report.files[0].status {
        return Ok(());
    }

    let mut states = lock(&states);
    let mut facts = vec![
        ("source", file.path().to_string_lossy().into_owned()),
        ("description", file.header().join("\n")),
        ("subject", report.declaration.name().into()),
        ("level", report.level.to_string()),
        (
            "verdict",
            if finding.is_some() { "fail" } else { "pass" }.into(),
        ),
    ];
    if let Some(finding) = finding {
        let (step, failed_step) = (finding.trace.last_step(), &finding.failed_step);
        let obligations = Vec::from_iter(
            failed_step
                .violations
                .iter()
                .map(|broken| broken.obligation()),
        );
        facts.extend([
            ("failing-step", step.to_string()),
            ("violated", obligations.join(" ")),
        ]);
        states.record(step, failed_step.record.as_deref());
    }
    let document = states
        .document(&facts)
        .map_err(|cause| refusal(file.path(), &cause))?;
    write_atomically(path, document.as_bytes(), Existing::Replace)
}

fn refusal(path: &Path, cause: &str) -> Error {
    Error::Usage(format!("--itf: {}: {cause}", shown(path)))
}
