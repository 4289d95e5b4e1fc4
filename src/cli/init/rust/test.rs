//! The test and its adapter: in the user's package, or where that would change what it ships, beside it.

use std::fs;
use std::path::{Path, PathBuf};

use cargo_metadata::{Package, Target};

use super::manifest::Manifest;
use super::{Host, MANIFEST, from_here, fuzz, private, shipped};
use crate::cli::cargo::{self, folder_of};
use crate::cli::init::journal::Journal;
use crate::cli::init::source::Source;
use crate::cli::init::{Arguments, Shape};
use crate::cli::project::{self, Project, TEST_PACKAGE};
use crate::error::Error;
use crate::text::shown;

const FILE: &str = "tests/conformance.rs";
/// That of a new package: the oldest that lets Cargo keep the features of tests apart.
const EDITION: &str = "2021";

pub(super) struct Test {
    /// The folder of its package, which is empty for the present one.
    pub(super) package: PathBuf,
    pub(super) edition: String,
    pub(super) adapter: PathBuf,
    pub(super) is_private: bool,
    pub(super) is_new: bool,
    /// For `cargo test`.
    pub(super) options: Vec<String>,
    pub(super) source: Source,
    pub(super) notes: Vec<String>,
}

impl Test {
    pub(super) fn find_or_add(
        host: Option<&Host>,
        arguments: &Arguments,
        journal: &mut Journal,
    ) -> Result<Self, Error> {
        if let Some(project) = host.map_or(Ok(None), |it| Project::of(&it.package))? {
            return Self::of(&project, arguments, journal);
        }
        let mut test = Self::new(host, arguments)?;
        let Some(host) = host else {
            // A folder without a package gets one, for a set that is published already.
            return test.add_a_package(None, arguments, journal).map(|()| test);
        };
        let obstacle = shipped::try_the_dependency(host, &test.source, journal)?;
        if let Some(obstacle) = obstacle {
            journal.undo()?;
            test.package = TEST_PACKAGE.into();
            test.add_a_package(Some(host), arguments, journal)?;
            test.notes.push(format!(
                "The test is in a package of its own, so that what you ship stays as it is. {obstacle}"
            ));
        } else {
            test.add_in_place(host, arguments, journal)?;
        }
        Ok(test)
    }

    fn new(host: Option<&Host>, arguments: &Arguments) -> Result<Self, Error> {
        let package = host.map(|it| &it.package);
        let source = source_for(package, arguments)?;
        // A test in `tests` can only use a library.
        let is_private = arguments.private
            || host.is_some_and(|it| !it.has_a_library()) && private::crate_root(package).is_ok();
        let (adapter, options) = match is_private {
            true => {
                let root = private::crate_root(package)?;
                let adapter = root.src_path.with_file_name("conformance.rs");
                (from_here(adapter.as_ref())?, options_for(root))
            }
            false => (FILE.into(), vec!["--test".into(), "conformance".into()]),
        };
        Ok(Self {
            package: PathBuf::new(),
            edition: package.map_or(EDITION, |it| it.edition.as_str()).into(),
            adapter,
            is_private,
            is_new: true,
            options,
            source,
            notes: Vec::new(),
        })
    }

    /// One that is there already. Only its source of sparsecheck may change.
    fn of(project: &Project, arguments: &Arguments, journal: &mut Journal) -> Result<Self, Error> {
        let (target, folder) = (&project.targets[0], folder_of(&project.package));
        let manifest = from_here(&folder.join(MANIFEST))?;
        let adapter = project::sources(target).find(|(_, code)| code.contains("Subject for"));
        let test = Self {
            package: manifest.parent().unwrap_or(folder).to_owned(),
            edition: project.package.edition.as_str().into(),
            adapter: from_here(&adapter.map_or(target.src_path.clone().into(), |it| it.0))?,
            is_private: !target.is_test(),
            is_new: false,
            options: options_for(target),
            source: source_for(Some(&project.package), arguments)?,
            notes: Vec::new(),
        };
        if arguments.private && !test.is_private {
            return Err(Error::Usage(format!(
                "this package has its adapter in {}; to move it, take that and any fuzz target away first",
                shown(&test.adapter)
            )));
        }
        journal.remember(&test.adapter)?;
        if arguments.shape.is_some() && !arguments.fuzz && !arguments.workflow {
            journal.create(&test.adapter, template(arguments.shape))?;
        }
        let packages = [
            &test.package,
            Path::new(fuzz::FOLDER),
            Path::new(fuzz::PRIVATE_FOLDER),
        ];
        let packages = packages
            .iter()
            .filter(|it| arguments.names_a_source() && it.join(MANIFEST).exists());
        for package in packages.clone() {
            let mut manifest = Manifest::open(package)?;
            manifest.change_the_source(&test.source);
            manifest.save_beside(&test.source, journal)?;
        }
        packages
            .into_iter()
            .try_for_each(|it| Manifest::open(it)?.resolve(journal))?;
        Ok(test)
    }

    fn add_in_place(
        &mut self,
        host: &Host,
        arguments: &Arguments,
        journal: &mut Journal,
    ) -> Result<(), Error> {
        // A published package loses each dev-dependency that is in no registry.
        let loses_sparsecheck =
            host.package.publish != Some(Vec::new()) && !matches!(self.source, Source::Registry(_));
        if self.is_private {
            self.write_the_private_adapter(host, arguments, journal)?;
            self.notes.extend(loses_sparsecheck.then(|| {
                "`cargo package` leaves out a dev-dependency that is in no registry, as sparsecheck is. \
                 The package builds as before, but its unit tests then compile only in your repository."
                    .into()
            }));
            return private::add_to_the_root(host, "#[cfg(test)]\nmod conformance;\n", journal);
        }
        journal.create(FILE, template(arguments.shape))?;
        let (mut manifest, package) = (Manifest::open("")?, cargo::read(MANIFEST.as_ref())?.1);
        manifest.declare_target("test", FILE, &package.map_or(Vec::new(), |it| it.targets))?;
        let (list, pattern) = match manifest.table(&["package"]).get("include") {
            Some(_) => ("include", format!("!/{FILE}")),
            None => ("exclude", format!("/{FILE}")),
        };
        if loses_sparsecheck && !manifest.add_to_list(&["package"], list, &pattern) {
            self.notes.push(format!(
                "The workspace says which files are published. Leave {FILE} out of them, since \
                 `cargo package` leaves out sparsecheck, which it needs."
            ));
        }
        manifest.save(journal)
    }

    fn add_a_package(
        &mut self,
        host: Option<&Host>,
        arguments: &Arguments,
        journal: &mut Journal,
    ) -> Result<(), Error> {
        let mut manifest;
        if let Some(host) = host.filter(|_| self.is_private) {
            self.write_the_private_adapter(host, arguments, journal)?;
            manifest = private::second_package(host, &self.package, &self.adapter, journal)?;
            self.options = vec!["--lib".into(), "conformance".into()];
        } else {
            (self.adapter, self.edition) = (self.package.join(FILE), EDITION.into());
            journal.create(&self.adapter, template(arguments.shape))?;
            let name = host.map_or("conformance".into(), |it| {
                format!("{}-conformance", it.package.name)
            });
            manifest = Manifest::new(&self.package, &name, EDITION, journal)?;
            manifest.depend_on_the_library(host);
        }
        manifest.depend_on_sparsecheck("dev-dependencies", &self.source, "in-process");
        manifest.set_apart(host, journal)?;
        manifest.save_beside(&self.source, journal)?;
        // An older Cargo cannot read sparsecheck's manifest, and a newer one will lock it later.
        match host.is_some() && shipped::older_cargo()?.is_none() {
            true => manifest.resolve(journal),
            false => Ok(()),
        }
    }

    /// The second package is written again by deleting its manifest, and the adapter then stays.
    fn write_the_private_adapter(
        &self,
        host: &Host,
        arguments: &Arguments,
        journal: &mut Journal,
    ) -> Result<(), Error> {
        match fs::read_to_string(&self.adapter) {
            Ok(code) if project::checks_a_set(&code) => Ok(()),
            _ => journal.create(
                &self.adapter,
                &private::fitted(&template(arguments.shape), host)?,
            ),
        }
    }
}

/// The one that is asked for, or else the package's own, since Cargo cannot take it from two places.
fn source_for(package: Option<&Package>, arguments: &Arguments) -> Result<Source, Error> {
    match package.and_then(project::dependency_on_sparsecheck) {
        Some(dependency) if !arguments.names_a_source() => Ok(Source::of(dependency)),
        _ => arguments.source(),
    }
}

fn options_for(target: &Target) -> Vec<String> {
    let filter = (!target.is_test()).then_some("conformance");
    let words = project::target_options(target).into_iter().chain(filter);
    words.map(str::to_owned).collect()
}

/// The adapter, with the test before its stand-in.
fn template(shape: Option<Shape>) -> String {
    const STAND_IN: &str = "/// Delete this";
    let (_, adapter) = match shape.unwrap_or(Shape::Domain) {
        Shape::Domain => template!("rust", "domain.rs"),
        Shape::Map => template!("rust", "map.rs"),
        Shape::Store => template!("rust", "store.rs"),
        Shape::Slots => template!("rust", "slots.rs"),
    };
    let test = template!("rust", "test.rs").1;
    adapter.replacen(STAND_IN, &format!("{test}\n{STAND_IN}"), 1)
}
