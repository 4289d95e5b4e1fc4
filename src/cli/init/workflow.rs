//! The GitHub Actions workflow.

use std::env;
use std::path::Path;

use super::edits::Edit;
use super::source::quoted;
use crate::error::Error;
use crate::text::shown;

const PATH: &str = ".github/workflows/sparsecheck.yml";

/// Each job runs `install`, if there is one, and then its own commands.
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
    ];
    let filled = |line: &str| {
        let fill =
            |(blank, text): &(&str, String)| Some(line.strip_suffix(blank)?.to_owned() + text);
        blanks.iter().find_map(fill).unwrap_or(line.into()) + "\n"
    };
    let text = String::from_iter(example!("workflow.yml").1.lines().map(filled));
    Ok(Edit::file(PATH, &text))
}
