//! Finding the files of a project in another language than Rust, wherever they have been moved.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

const EXTENSIONS: [&str; 9] = ["py", "js", "mjs", "ts", "mts", "java", "cpp", "cc", "cxx"];

/// Those under the present folder, and in each folder before those of its subfolders. It leaves
/// out what is hidden or installed, and sparsecheck's own source.
pub(super) fn project_files() -> impl Iterator<Item = PathBuf> {
    let is_the_projects = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_foreign = entry.depth() > 0 && name.starts_with('.')
            || ["node_modules", "site-packages"].contains(&&*name);
        let is_our_source = entry.file_type().is_dir()
            && entry.path().join("frontends/cpp/sparsecheck.hpp").exists();
        !is_foreign && !is_our_source
    };
    let order = |entry: &DirEntry| (entry.file_type().is_dir(), entry.file_name().to_owned());
    let entries = WalkDir::new(".").sort_by_key(order).into_iter();
    let entries = entries.filter_entry(is_the_projects).flatten();
    let files = entries.filter(|it| it.file_type().is_file());
    files.map(|it| it.path().components().skip(1).collect())
}

/// Whether the file calls a front end's `serve`.
pub(super) fn is_an_adapter(path: &Path) -> bool {
    let is_source =
        (path.extension()).is_some_and(|it| EXTENSIONS.iter().any(|known| it == *known));
    let text = if is_source {
        text_of(path)
    } else {
        String::new()
    };
    text.contains("SparseCheck") && text.contains(".serve()")
}

/// A file that is not there is an empty one.
pub(super) fn text_of(path: impl AsRef<Path>) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}
