//! Writing the files of a language that speaks the line protocol.

use std::path::Path;

use clap::ValueEnum;

use super::journal::Journal;
use super::languages::Program;
use super::package::Installation;
use super::{Arguments, Language, Scaffold, Shape, Workflow, front_end};
use crate::cli::adapters::{is_an_adapter, project_files};
use crate::cli::options::own_name;
use crate::error::Error;
use crate::text::{joined, shell_word, shown};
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
    let adapter_of = |program: &Program| Path::new(program.folder).join(&program.files[0].0);
    let shapes = (Shape::value_variants().iter().copied())
        .filter(|&it| arguments.workflow && arguments.shape.is_none_or(|shape| shape == it));
    let earlier = (shapes.map(program_of)).find(|it| is_an_adapter(&adapter_of(it)));
    let (is_in_place, is_given) = (earlier.is_some(), !arguments.command.is_empty());
    let mut program =
        earlier.unwrap_or_else(|| program_of(arguments.shape.unwrap_or(Shape::Domain)));
    let moved = (arguments.workflow && !is_in_place)
        .then(|| project_files().find(|it| is_an_adapter(it)))
        .flatten();
    let is_new = !is_in_place && !is_given;
    if is_given {
        program.run = joined(arguments.command.iter().map(shell_word), " ");
        program.environment.clear();
        program.build.take_if(|_| !is_in_place);
    } else if let Some(path) = &moved {
        // A workflow for a new stand-in would pass for ever.
        return Err(Error::Usage(format!(
            "end this line with `--` and the command that runs {}, for the workflow to use. \
             To add another adapter, leave out --workflow",
            shown(path)
        )));
    } else if is_new {
        write(language, &program, journal)?;
    }

    let command = |name: &str, action: &str| format!("{name} {action} -- {}", program.run);
    let built = |command| Vec::from_iter(program.build.clone().into_iter().chain([command]));
    let workflow = |installed: Installation| {
        let job = |action| {
            [
                installed.commands.clone(),
                built(command(installed.program, action)),
            ]
        };
        Workflow {
            test: job("check").concat(),
            night: job(r#"check --time "$TIME" --seed "$SEED""#).concat(),
            fuzzes: false,
            corpus: Corpus::DEFAULT_FOLDER.into(),
            source: installed.source,
        }
    };
    let installation = arguments.workflow.then(|| Installation::find(arguments));
    let here = |action| {
        format!(
            "{} {action} -- {}{}",
            own_name(),
            program.environment,
            program.run
        )
    };
    Ok(Scaffold {
        adapter: moved.filter(|_| !is_new).unwrap_or(adapter_of(&program)),
        is_new,
        next: built(here("check")),
        test: if is_new {
            program.test.clone()
        } else {
            Vec::new()
        },
        night: here("check --time 8h"),
        review: here("corpus review"),
        notes: Vec::new(),
        workflow: installation.transpose()?.map(workflow),
    })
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
