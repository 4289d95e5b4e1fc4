//! Writing the files of a language that speaks the line protocol.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::journal::Journal;
use super::languages::Program;
use super::package::Installation;
use super::{Arguments, Language, Scaffold, Shape, Workflow, front_end};
use crate::cli::adapters::{is_an_adapter, project_files};
use crate::cli::options::own_name;
use crate::error::Error;
use crate::text::shown;
use crate::trace::Corpus;

pub(super) fn scaffold(
    language: Language,
    program_of: fn(Shape) -> Program,
    arguments: &Arguments,
    journal: &mut Journal,
) -> Result<Scaffold, Error> {
    if arguments.private || arguments.fuzz {
        return Err(Error::Usage(
            "--private and --fuzz are for Rust only".into(),
        ));
    }
    let (program, existing) = choose(program_of, arguments)?;
    let is_new = existing.is_none() && arguments.command.is_empty();
    if is_new {
        write(language, &program, journal)?;
    }
    let installation = arguments.workflow.then(|| Installation::find(arguments));
    let (own_name, run) = (own_name(), [&*program.environment, &program.run].concat());
    let command = |action| format!("{own_name} {action} -- {run}");
    Ok(Scaffold {
        adapter: existing.unwrap_or(program.adapter()),
        is_new,
        next: program.after_its_build(command("check")),
        night: command("check --time 8h"),
        review: command("corpus review"),
        notes: Vec::new(),
        workflow: installation.transpose()?.map(|it| workflow(&program, it)),
        test: if is_new { program.test } else { Vec::new() },
    })
}

/// The program to set up, and its adapter if `--workflow` finds one in the project.
fn choose(
    program_of: fn(Shape) -> Program,
    arguments: &Arguments,
) -> Result<(Program, Option<PathBuf>), Error> {
    let new = || program_of(arguments.shape.unwrap_or(Shape::Domain));
    if !arguments.workflow {
        return Ok((new(), None));
    }
    let shapes = (Shape::value_variants().iter().copied())
        .filter(|&it| arguments.shape.is_none_or(|shape| shape == it));
    if let Some(program) = shapes
        .map(program_of)
        .find(|it| is_an_adapter(&it.adapter()))
    {
        let adapter = program.adapter();
        return Ok((program.run_by(&arguments.command), Some(adapter)));
    }
    match (
        project_files().find(|it| is_an_adapter(it)),
        &arguments.command[..],
    ) {
        (None, []) => Ok((new(), None)),
        // A workflow for a new stand-in would pass for ever.
        (Some(moved), []) => Err(Error::Usage(format!(
            "end this line with `--` and the command that runs {}, for the workflow to use. \
             To add another adapter, leave out --workflow",
            shown(&moved)
        ))),
        // Our build command is only for the files where we put them.
        (moved, command) => Ok((
            Program {
                build: None,
                ..new()
            }
            .run_by(command),
            moved,
        )),
    }
}

fn workflow(program: &Program, installed: Installation) -> Workflow {
    let job = |action| {
        let check = format!("{} {action} -- {}", installed.program, program.run);
        [installed.commands.clone(), program.after_its_build(check)].concat()
    };
    Workflow {
        test: job("check"),
        night: job(r#"check --time "$TIME" --seed "$SEED""#),
        fuzzes: false,
        corpus: Corpus::DEFAULT_FOLDER.into(),
        source: installed.source,
    }
}

fn write(language: Language, program: &Program, journal: &mut Journal) -> Result<(), Error> {
    let folder = Path::new(program.folder);
    for (name, text) in &program.files {
        journal.create(folder.join(name), text)?;
    }
    if !program.is_packaged {
        front_end::copy(language, folder, journal)?;
    }
    (program.lines.iter()).try_for_each(|(file, line)| journal.add_line(file.as_ref(), line))
}
