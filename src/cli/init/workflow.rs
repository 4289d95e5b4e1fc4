//! The GitHub Actions workflow.

use std::env;
use std::path::Path;

use super::edits::Edit;
use super::source::quoted;
use crate::error::Error;
use crate::text::shown;

const PATH: &str = ".github/workflows/sparsecheck.yml";
/// Ends each line of the template that is only for a fuzzer.
const FUZZING: &str = " # fuzzing";

/// Each job runs `install` and then its own commands. Rust has nothing to install, and alone has a fuzzer.
pub(super) fn edit(
    install: Option<String>,
    [test, night]: &[Vec<String>; 2],
    pending: &str,
    notes: &mut Vec<String>,
) -> Result<Edit, Error> {
    let here = env::current_dir().map_err(Error::io(".".as_ref()))?;
    let top = here.ancestors().find(|folder| folder.join(".git").exists());
    let mut folder = Path::new("");
    if let Some(top) = top.filter(|&top| top != here) {
        folder = here.strip_prefix(top).expect("it is an ancestor");
        notes.push(format!(
            "GitHub reads workflows only at the top of a repository. Move {PATH} to the same place under {}.",
            shown(top)
        ));
    }
    let generator = |commands: &[String]| {
        let lines = install.iter().chain(commands);
        lines.fold("|".to_owned(), |generator, line| {
            generator + "\n          " + line
        })
    };
    let path = |path: &Path| quoted(&path.to_string_lossy().replace('\\', "/"));
    let blanks = [
        ("FOLDER", path(&Path::new(".").join(folder))),
        ("TEST", generator(test)),
        ("NIGHT", generator(night)),
        ("PENDING", path(&folder.join(pending))),
        ("ARTIFACTS", path(&folder.join("fuzz/artifacts"))),
        ("CORPUS", path(&folder.join("fuzz/corpus"))),
    ];
    let filled = |line: &str| {
        let fill =
            |(blank, text): &(&str, String)| Some(line.strip_suffix(blank)?.to_owned() + text);
        blanks.iter().find_map(fill).unwrap_or(line.into()) + "\n"
    };
    let lines =
        example!("workflow.yml")
            .1
            .lines()
            .filter_map(|line| match line.strip_suffix(FUZZING) {
                Some(line) => install.is_none().then_some(line),
                None => Some(line),
            });
    let text = String::from_iter(lines.map(filled));
    Ok(Edit::file(PATH, &text))
}
