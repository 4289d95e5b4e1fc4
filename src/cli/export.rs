//! `sparsecheck replay --itf`.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde_json::json;

use crate::check::{Check, FileStatus};
use crate::error::Error;
use crate::report::itf::Itf;
use crate::runner::Finding;
use crate::sync::lock;
use crate::text::{joined, shown};
use crate::trace::TraceFile;
use crate::trace::folder::{Existing, is_named_as_a_trace, write_atomically};

/// The file that each of `files` is exported to. Whatever stands in the way is found here, before
/// anything is run or written.
pub(super) fn destinations(
    files: &[TraceFile],
    to: &Path,
    as_folder: bool,
) -> Result<Vec<PathBuf>, Error> {
    let mut paths = Vec::new();
    for file in files {
        let name = file
            .stored_at()
            .and_then(Path::file_name)
            .unwrap_or("trace".as_ref());
        let path = if as_folder || to.is_dir() {
            to.join(name).with_extension("itf.json")
        } else {
            to.to_owned()
        };
        let real = |path: &Path| path.canonicalize().ok();
        let obstacle = if is_named_as_a_trace(to) {
            "this is the name of a trace; --itf takes the file to write"
        } else if paths.contains(&path) {
            "two traces have this name; export them one at a time"
        } else if path.symlink_metadata().is_ok_and(|there| !there.is_file()) {
            "this is there already and is not a plain file"
        } else if real(&path).is_some() && real(&path) == real(file.path()) {
            "this is the trace itself"
        } else {
            paths.push(path);
            continue;
        };
        return Err(refusal(&path, obstacle));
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
    let mut meta = json!({
        "source": file.path().to_string_lossy(),
        "description": file.header().join("\n"),
        "subject": report.declaration.name(),
        "level": report.level.name(),
        "verdict": if finding.is_some() { "fail" } else { "pass" },
    });
    if let Some(Finding { trace, failed_step }) = finding {
        let obligations = failed_step.violations.iter().map(|it| it.obligation());
        meta["failing-step"] = trace.last_step().to_string().into();
        meta["violated"] = joined(obligations, " ").into();
        if failed_step.fault().is_none() {
            states.record(trace.last_step(), failed_step.record.as_deref());
        }
    }
    let document = states
        .document(meta)
        .map_err(|cause| refusal(file.path(), &cause))?;
    write_atomically(path, document.as_bytes(), Existing::Replace)
}

fn refusal(path: &Path, cause: &str) -> Error {
    Error::Usage(format!("--itf: {}: {cause}", shown(path)))
}
