//! The GitHub Actions workflow.

use std::path::{Path, PathBuf};

use super::journal::Journal;
use super::source::{Source, quoted, with_slashes};
use crate::cli::project::present_folder;
use crate::error::Error;
use crate::text::shown;
use crate::trace::folder::PENDING;

const PATH: &str = ".github/workflows/sparsecheck.yml";
/// One of these ends each line of the template that is only for a fuzzer, or only for Cargo.
const MARKS: [&str; 2] = [" # fuzzing", " # cargo"];

pub(super) struct Workflow {
    /// The commands of its two jobs.
    pub(super) test: Vec<String>,
    pub(super) night: Vec<String>,
    pub(super) fuzzes: bool,
    pub(super) corpus: PathBuf,
    pub(super) source: Option<Source>,
}

impl Workflow {
    /// Returns what would keep it from running.
    pub(super) fn write(&self, journal: &mut Journal) -> Result<Vec<String>, Error> {
        let here = present_folder()?;
        let mut notes = Vec::from_iter(self.source.as_ref().and_then(Source::warning));
        let top = here.ancestors().find(|folder| folder.join(".git").exists());
        let mut folder = Path::new("");
        if let Some(top) = top.filter(|&top| top != here) {
            folder = here.strip_prefix(top).expect("it is an ancestor");
            notes.push(format!(
                "GitHub reads workflows only at the top of a repository. Move {PATH} to the same place under {}.",
                shown(top)
            ));
        }
        let script =
            |commands: &[String]| format!("|\n          {}", commands.join("\n          "));
        let path = |path: &Path| quoted(&with_slashes(path));
        let blanks = [
            ("FOLDER", path(&Path::new(".").join(folder))),
            ("TEST", script(&self.test)),
            ("NIGHT", script(&self.night)),
            ("PENDING", path(&folder.join(&self.corpus).join(PENDING))),
            ("ARTIFACTS", path(&folder.join("fuzz/artifacts"))),
            ("CORPUS", path(&folder.join("fuzz/corpus"))),
        ];
        let filled = |line: &str| {
            let fill =
                |(blank, text): &(&str, String)| Some(line.strip_suffix(blank)?.to_owned() + text);
            blanks.iter().find_map(fill).unwrap_or(line.into()) + "\n"
        };
        let lines = template!(".", "workflow.yml").1.lines();
        let uses_cargo = self.night.iter().any(|it| it.starts_with("cargo "));
        let kept = |line: &'static str| {
            let mut marks = MARKS.into_iter().zip([self.fuzzes, uses_cargo]);
            match marks.find_map(|(mark, is_kept)| Some((line.strip_suffix(mark)?, is_kept))) {
                Some((rest, is_kept)) => is_kept.then_some(rest),
                None => Some(line),
            }
        };
        let text = String::from_iter(lines.filter_map(kept).map(filled));
        journal.create(PATH, &text).map(|()| notes)
    }
}
