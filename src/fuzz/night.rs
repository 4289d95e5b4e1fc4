//! What a fuzz target does in place of its check when `sparsecheck fuzz` asks: it writes down the
//! steps of its input, or serves its set. A target whose inputs are not traces gives no answer.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{env, fs};

use super::decode;
use crate::check::Check;
use crate::error::Error;
use crate::test_server::SERVE_VARIABLE;

/// A folder, in which each check of the target writes its steps as `NUMBER.LEVEL`. The same number
/// in `SPARSECHECK_SERVE` chooses the check that serves its set.
pub(crate) const DECODE_VARIABLE: &str = "SPARSECHECK_DECODE";

/// `None` if nothing is asked.
pub(super) fn answer(check: &Check, bytes: &[u8]) -> Option<Result<(), Error>> {
    static FOLDER: LazyLock<Option<PathBuf>> =
        LazyLock::new(|| env::var_os(DECODE_VARIABLE).map(PathBuf::from));
    static SERVED: LazyLock<Option<String>> = LazyLock::new(|| env::var(SERVE_VARIABLE).ok());
    static CHECKS: AtomicUsize = AtomicUsize::new(0);
    let number = || CHECKS.fetch_add(1, Relaxed).to_string();
    if let Some(folder) = &*FOLDER {
        let path = folder.join(number()).with_extension(check.level.name());
        let steps = check.judged().map(|it| decode(bytes, &it).to_string());
        return Some(steps.and_then(|steps| fs::write(&path, steps).map_err(Error::io(&path))));
    }
    let is_chosen = *SERVED.as_ref()? == number();
    Some(if is_chosen { check.serve() } else { Ok(()) })
}
