//! An adapter inside the crate, where it sees private types.
//!
//! Only the crate's own tests have its dev-dependencies. Anything else that needs the adapter gets a
//! second package, which compiles the same source with one more module.

use std::fs;
use std::path::{Path, PathBuf};

use cargo_metadata::{DependencyKind, Package, Target};
use toml_edit::{Array, value};

use super::manifest::Manifest;
use super::{Host, MANIFEST, from_here};
use crate::cli::cargo::relative;
use crate::cli::init::journal::Journal;
use crate::cli::init::source::{Source, quoted, with_slashes};
use crate::cli::project::present_folder;
use crate::error::Error;
use crate::text::shown;

/// What a module needs to name `Vec` in a crate that may be `no_std`.
const STD: &str = "#[allow(unused_extern_crates)]\nextern crate std;\n\n\
                   #[allow(unused_imports, clippy::std_instead_of_alloc)]\nuse std::{prelude::v1::*, vec};\n\n";

/// The library, or else a program.
pub(super) fn crate_root(package: Option<&Package>) -> Result<&Target, Error> {
    let targets = || package.into_iter().flat_map(|it| &it.targets);
    let is_a_library = |it: &&Target| {
        it.is_lib() || it.is_rlib() || it.is_cdylib() || it.is_dylib() || it.is_staticlib()
    };
    (targets()
        .find(is_a_library)
        .or(targets().find(|it| it.is_bin())))
    .ok_or_else(|| {
        Error::Usage(
            "--private puts the adapter into a library or a program, and there is none here; \
             run this beside your Cargo.toml"
                .into(),
        )
    })
}

fn root_of(host: &Host) -> Result<(PathBuf, String), Error> {
    let root = from_here(crate_root(Some(&host.package))?.src_path.as_ref())?;
    let code = fs::read_to_string(&root).map_err(Error::io(&root))?;
    Ok((root, code.replace("\r\n", "\n")))
}

/// `module`, with what it needs to compile in this crate.
pub(super) fn fitted(module: &str, host: &Host) -> Result<String, Error> {
    let mut module = module.replace("\r\n", "\n");
    if root_of(host)?.1.contains("no_std") {
        module = module.replacen("\nuse ", &format!("\n{STD}use "), 1);
    }
    // There `use` starts at the root of the crate, which does not name these.
    for name in ["std", "sparsecheck", "libfuzzer_sys"]
        .iter()
        .filter(|_| host.is_of_2015())
    {
        let (old, new) = (format!("\nuse {name}::"), format!("\nuse self::{name}::"));
        if *name != "std" {
            module = module.replacen(&old, &format!("\nextern crate {name};\n{old}"), 1);
        }
        module = module.replace(&old, &new);
    }
    Ok(module)
}

/// Adds `item`, which declares a module, unless it is there.
pub(super) fn add_to_the_root(host: &Host, item: &str, journal: &mut Journal) -> Result<(), Error> {
    let (root, code) = root_of(host)?;
    let declaration = (item.lines().find(|it| it.starts_with("mod "))).expect("it declares one");
    let module = declaration.trim_end_matches([';', '{', ' ']);
    let declares = |line: &str| {
        let rest = line.trim_start_matches("pub ").strip_prefix(module);
        rest.is_some_and(|rest| rest.starts_with([';', ' ']))
    };
    if code.lines().any(declares) {
        if code.contains(item) || module.contains("sparsecheck") {
            return Ok(());
        }
        let root = shown(&root);
        return Err(Error::Usage(format!(
            "{root} has a `{module}`; rename it, and run this again"
        )));
    }
    // Clippy wants the tests to come last.
    let tests = code.rfind("\n\n#[cfg(test)]\nmod tests {");
    let (before, after) = code.split_at(tests.unwrap_or(code.len()));
    let parts = [before.trim_end(), item.trim_end(), after.trim()];
    let parts = Vec::from_iter(parts.into_iter().filter(|it| !it.is_empty()));
    journal.update(&root, &(parts.join("\n\n") + "\n"))
}

/// A package in `folder` that is the user's crate with the file `module` in it.
pub(super) fn second_package(
    host: &Host,
    folder: &Path,
    module: &Path,
    journal: &mut Journal,
) -> Result<Manifest, Error> {
    let (original, root) = (&host.package, crate_root(Some(&host.package))?);
    let place = with_slashes(folder);
    let suffix = place.replace('/', "-");
    let feature = format!("sparsecheck-{suffix}");
    let module = relative(
        &present_folder()?.join(module),
        root.src_path.with_file_name("").as_ref(),
    );
    // An `allow` on the item that has the `cfg` would come too late.
    let item = format!(
        "// This is empty, except where `{place}/Cargo.toml` compiles this crate.\n\
         #[allow(unexpected_cfgs)]\n#[path = \".\"]\nmod {} {{\n    \
         #[cfg(feature = \"{feature}\")]\n    #[path = {}]\n    mod conformance;\n}}\n",
        feature.replace('-', "_"),
        quoted(&with_slashes(&module)),
    );
    require_that_cfgs_may_be_allowed(host)?;
    add_to_the_root(host, &item, journal)?;

    let name = format!("{}-{suffix}", original.name);
    let mut package = Manifest::new(folder, &name, original.edition.as_str(), journal)?;
    if let Some(header) = package.table(&["package"]).as_table_mut() {
        header.decor_mut().set_prefix(
            "# The crate once more, with sparsecheck's adapter. When the crate's dependencies or features\n\
             # change, delete this file and run the same `sparsecheck init rust` again.\n",
        );
    }
    package.table(&["package"])["version"] = value(original.version.to_string());
    if let Some(script) = original.targets.iter().find(|it| it.is_custom_build()) {
        package.table(&["package"])["build"] = package.way_to(script.src_path.as_ref());
    }
    package.table(&["lib"])["name"] = value(root.name.replace('-', "_"));
    package.table(&["lib"])["path"] = package.way_to(root.src_path.as_ref());
    package.table(&["lib"])["doctest"] = value(false);
    // The crate's own package lints this source.
    package.table(&["lints", "rust"])["warnings"] = value("allow");

    let mut features = original.features.clone();
    features
        .entry("default".into())
        .or_default()
        .push(feature.clone());
    features.insert(feature, Vec::new());
    for (name, enabled) in features {
        package.table(&["features"])[&name] = value(Array::from_iter(enabled));
    }
    copy_the_dependencies(original, &mut package);
    Ok(package)
}

/// Under `forbid`, our `allow` would break the user's own build.
fn require_that_cfgs_may_be_allowed(host: &Host) -> Result<(), Error> {
    for path in [
        root_of(host)?.0,
        MANIFEST.into(),
        host.workspace_file(MANIFEST)?,
    ] {
        let text = fs::read_to_string(&path).map_err(Error::io(&path))?;
        if (text.lines()).any(|line| line.contains("forbid") && line.contains("unexpected_cfgs")) {
            let path = shown(&path);
            return Err(Error::Usage(format!(
                "{path} forbids `unexpected_cfgs`, which one module must allow; make it `deny`"
            )));
        }
    }
    Ok(())
}

/// From `cargo metadata`, where what the workspace passes on is written out.
fn copy_the_dependencies(original: &Package, package: &mut Manifest) {
    let others = (original.dependencies.iter()).filter(|it| it.name != "sparsecheck");
    for dependency in others {
        let kind = match dependency.kind {
            DependencyKind::Normal => "dependencies".into(),
            kind => format!("{kind}-dependencies"),
        };
        let platform = dependency.target.as_ref().map(ToString::to_string);
        let table = Vec::from_iter((platform.iter().flat_map(|it| ["target", it])).chain([&*kind]));
        let name = dependency.rename.as_ref().unwrap_or(&dependency.name);
        let copy = package.depend_on(&table, name, &Source::of(dependency));
        copy["package"] = value(&dependency.name);
        copy["default-features"] = value(dependency.uses_default_features);
        copy["features"] = value(Array::from_iter(&dependency.features));
        copy["optional"] = value(dependency.optional);
        if let Some(registry) = &dependency.registry {
            copy["registry-index"] = value(registry);
        }
    }
}
