//! Writing the files of a language that speaks the line protocol.

use std::path::Path;

use clap::ValueEnum;

use super::journal::Journal;
use super::languages::{Program, text_of};
use super::package::Installation;
use super::{Arguments, Language, Scaffold, Shape, Workflow, front_end};
use crate::cli::options::own_name;
use crate::error::Error;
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
    let is_there = |it: &Program| {
        text_of(adapter_of(it))
            .to_lowercase()
            .contains("sparsecheck")
    };
    let shapes = (Shape::value_variants().iter().copied())
        .filter(|&it| arguments.workflow && arguments.shape.is_none_or(|shape| shape == it));
    let earlier = shapes.map(program_of).find(is_there);
    let is_new = earlier.is_none();
    let program = earlier.unwrap_or_else(|| program_of(arguments.shape.unwrap_or(Shape::Domain)));
    if is_new {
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
    let own_name = own_name();
    Ok(Scaffold {
        adapter: adapter_of(&program),
        is_new,
        next: built(command(&own_name, "check")),
        test: if is_new {
            program.test.clone()
        } else {
            Vec::new()
        },
        night: command(&own_name, "check --time 8h"),
        review: command(&own_name, "corpus review"),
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
