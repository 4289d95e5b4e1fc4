//! The Event-B text, type-checked, and the proof obligations that Rodin would generate for it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use rossi::{Component, NamedComponent, PrettyPrinter};
use rossi_build::BuildResult;
use rossi_prove::{PoFile, PoProject};

use crate::Result;
use crate::hints::Hints;
use crate::sequent::Sequent;

/// The folder that holds the text in this repository.
pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../eventb");

const HINTS: &str = "hints.txt";

/// The files of a development.
#[derive(Clone)]
pub struct Text {
    /// Each component's name and text.
    pub components: Vec<(&'static str, String)>,
    /// The text of the hints.
    pub hints: String,
}

/// One proof obligation.
pub struct Obligation {
    /// The component, then Rodin's name: `Domain/remove/inv1/INV`.
    pub name: String,
    /// What is to be proved.
    pub sequent: Sequent,
}

impl Text {
    /// Reads a folder, which must hold the model crate's components and no other.
    pub fn read(folder: &Path) -> Result<Self> {
        let read = |file: &str| {
            let path = folder.join(file);
            fs::read_to_string(&path)
                .map_err(|error| format!("cannot read {}: {error}", path.display()))
        };
        let mut known = BTreeSet::from([HINTS.to_owned()]);
        let mut components = Vec::new();
        for name in sparsecheck_model::components() {
            let file = format!("{name}.eventb");
            components.push((name, read(&file)?));
            known.insert(file);
        }
        for entry in fs::read_dir(folder).map_err(|error| error.to_string())? {
            let file = entry
                .map_err(|error| error.to_string())?
                .file_name()
                .to_string_lossy()
                .into_owned();
            if file.ends_with(".eventb") && !known.contains(&file) {
                return Err(format!(
                    "{file} would be left out of the proofs: list it in model/src/text.rs"
                ));
            }
        }
        Ok(Text {
            components,
            hints: read(HINTS)?,
        })
    }

    /// The part that one component's obligations need, which is quicker to check than the whole.
    pub fn only(self, component: &str) -> Self {
        // Two of our own obligations are put together from those of these machines.
        let roots = [component, "SparseSets_ref1", "Operations"];
        let mut components: Vec<(&str, String)> = Vec::new();
        for (name, text) in self.components.into_iter().rev() {
            let mut lines = components.iter().flat_map(|(_, later)| later.lines());
            if roots.contains(&name) || lines.any(|line| line.trim() == name) {
                components.insert(0, (name, text));
            }
        }
        Text { components, ..self }
    }

    /// Every obligation of every component, in Rodin's order, then three that Rodin has no rule for.
    pub fn obligations(&self) -> Result<Vec<Obligation>> {
        let (_, built) = self.build()?;
        let mut files = PoProject::default();
        for file in built
            .files
            .iter()
            .filter(|file| file.filename.ends_with(".bpo"))
        {
            let parsed =
                PoFile::read(file.contents.as_bytes()).map_err(|error| error.to_string())?;
            files.insert(&file.filename, parsed);
        }
        let mut obligations = Vec::new();
        for (component, _) in &self.components {
            let path = format!("{component}.bpo");
            let file = files
                .file(&path)
                .ok_or(format!("{component}.eventb does not hold {component}"))?;
            for entry in file.sequents() {
                let loaded = files.load(&path, &entry.name)?;
                let sequent = Sequent::new(loaded.type_env(), loaded.hyp_iter(), loaded.goal());
                obligations.push(Obligation {
                    name: format!("{component}/{}", entry.name),
                    sequent,
                });
            }
        }
        for event in ["remove", "bind"] {
            obligations.push(ref1_narrows(event, &obligations)?);
        }
        obligations.push(self.every_n()?);
        Ok(obligations)
    }

    /// The axioms of all contexts hold for every N ≥ 1 and any other constant. Each proof assumes
    /// them, so a stronger axiom would silently make every proof say less.
    fn every_n(&self) -> Result<Obligation> {
        let mut axioms = Vec::new();
        for (name, text) in &self.components {
            if let Component::Context(context) = parse(name, text)? {
                let assumed = context.axioms.iter().filter(|axiom| !axiom.is_theorem);
                let printer = PrettyPrinter::new();
                axioms.extend(assumed.map(|it| printer.print_formula_predicate(&it.predicate)));
            }
        }
        Ok(Obligation {
            name: "Ctx/everyN/THM".into(),
            sequent: Sequent::parse(&format!("1 ≤ N ⇒ ({})", axioms.join(") ∧ (")))?,
        })
    }

    /// The hints, each of which must be for one of `obligations`.
    pub fn hints(&self, obligations: &[Obligation]) -> Result<Hints> {
        let hints = Hints::parse(&self.hints)?;
        let names = Vec::from_iter(obligations.iter().map(|o| o.name.as_str()));
        if let Some(name) = hints.unused(&names) {
            return Err(format!("{HINTS} names {name}, which is not an obligation"));
        }
        Ok(hints)
    }

    /// A zip archive that Rodin can import as a project.
    pub fn rodin_archive(&self) -> Result<Vec<u8>> {
        let (archive, built) = self.build()?;
        // The empty prefix puts the checked files and the obligations beside their sources.
        rossi_build::repack::repackage_zip_bytes_multi(&archive, [("", &built)])
            .map_err(|error| error.to_string())
    }

    fn build(&self) -> Result<(Vec<u8>, BuildResult)> {
        let mut components = Vec::new();
        for (name, text) in &self.components {
            let component = parse(name, text)?;
            components.push(NamedComponent {
                filename: rossi::component_filename(&component),
                component,
            });
        }
        let (archive, mut project) =
            rossi_build::project::project_from_text_components("SparseSets", &components)
                .map_err(|error| error.to_string())?;
        for read_back in &mut project.components {
            let written = components
                .iter()
                .find(|it| it.filename == read_back.filename);
            let written = written.ok_or(format!("{} was not written", read_back.filename))?;
            keep_theorems(&written.component, &mut read_back.component);
        }
        let built = rossi_build::build(&project);
        // Rodin drops a formula that it cannot check, and its obligations with it.
        if !built.diagnostics.is_empty() {
            return Err(
                Vec::from_iter(built.diagnostics.iter().map(ToString::to_string)).join("\n"),
            );
        }
        Ok((archive, built))
    }
}

pub(crate) fn parse(name: &str, text: &str) -> Result<Component> {
    rossi::parse(text).map_err(|error| format!("{name}.eventb: {error}"))
}

/// rossi 0.2.3 forgets that a guard is a theorem on its way through Rodin's files, and the guard
/// would then be assumed and not proved.
fn keep_theorems(written: &Component, read_back: &mut Component) {
    if let (Component::Machine(written), Component::Machine(read_back)) = (written, read_back) {
        let guards = written.events.iter().flat_map(|event| &event.guards);
        let copies = read_back.events.iter_mut().flat_map(|it| &mut it.guards);
        for (guard, copy) in guards.zip(copies) {
            copy.is_theorem = guard.is_theorem;
        }
    }
}

/// ref1's own predicate implies that of `Backtracking`'s `narrow`. A machine refines only one
/// other, and ref1's is `Domain`, so this SIM is put together from two of Rodin's obligations: one
/// that assumes the first predicate, and one whose goal is the second.
fn ref1_narrows(event: &str, generated: &[Obligation]) -> Result<Obligation> {
    let sequent = |name: String| {
        let found = generated.iter().find(|o| o.name == name);
        found.map(|o| &o.sequent).ok_or(format!("{name} is gone"))
    };
    let assumed = sequent(format!("SparseSets_ref1/{event}/inv6/INV"))?;
    let wanted = sequent(format!("Operations/{event}/act1/SIM"))?;
    Ok(Obligation {
        name: format!("SparseSets_ref1/{event}/act1/SIM"),
        sequent: Sequent::new(&assumed.types, &assumed.hypotheses, &wanted.goal),
    })
}
