//! The languages that speak the line protocol: each gets its loop, and an adapter.

use std::fs;

use clap::ValueEnum;

use super::journal::Journal;
use super::{Arguments, Scaffold, Shape, Source, Workflow};
use crate::cli::options::own_name;
use crate::error::Error;
use crate::trace::Corpus;

type Example = (&'static str, &'static str);

pub(super) struct Program {
    protocol: Example,
    adapter: Example,
    build: Option<String>,
    run: String,
    ignored: Option<String>,
}

pub(super) fn python(shape: Shape) -> Program {
    let adapter = match shape {
        Shape::Domain => example!("adapter.py"),
        Shape::Map => example!("map_adapter.py"),
        Shape::Store => example!("store_adapter.py"),
        Shape::Slots => example!("slots_adapter.py"),
    };
    Program {
        protocol: example!("sparsecheck.py"),
        adapter,
        build: None,
        run: format!("python3 {}", adapter.0),
        ignored: Some("__pycache__/".into()),
    }
}

pub(super) fn java(shape: Shape) -> Program {
    let adapter = match shape {
        Shape::Domain => example!("Adapter.java"),
        Shape::Map => example!("MapAdapter.java"),
        Shape::Store => example!("StoreAdapter.java"),
        Shape::Slots => example!("SlotsAdapter.java"),
    };
    let protocol = example!("SparseCheck.java");
    Program {
        protocol,
        adapter,
        build: Some(format!("javac -d build {} {}", protocol.0, adapter.0)),
        run: format!("java -cp build {}", adapter.0.trim_end_matches(".java")),
        ignored: Some("/build/**/*.class".into()),
    }
}

pub(super) fn cpp(shape: Shape) -> Program {
    let adapter = match shape {
        Shape::Domain => example!("adapter.cpp"),
        Shape::Map => example!("map_adapter.cpp"),
        Shape::Store => example!("store_adapter.cpp"),
        Shape::Slots => example!("slots_adapter.cpp"),
    };
    let program = adapter.0.trim_end_matches(".cpp");
    Program {
        protocol: example!("sparsecheck.hpp"),
        adapter,
        build: Some(format!("c++ -std=c++17 -O1 -o {program} {}", adapter.0)),
        run: format!("./{program}"),
        ignored: Some(format!("/{program}")),
    }
}

pub(super) fn javascript(shape: Shape) -> Program {
    let adapter = match shape {
        Shape::Domain => example!("adapter.mjs"),
        Shape::Map => example!("map_adapter.mjs"),
        Shape::Store => example!("store_adapter.mjs"),
        Shape::Slots => example!("slots_adapter.mjs"),
    };
    Program {
        protocol: example!("sparsecheck.mjs"),
        adapter,
        build: None,
        run: format!("node {}", adapter.0),
        ignored: None,
    }
}

pub(super) fn scaffold(
    language: fn(Shape) -> Program,
    arguments: &Arguments,
    journal: &mut Journal,
) -> Result<Scaffold, Error> {
    if arguments.private || arguments.fuzz {
        return Err(Error::Usage(
            "--private and --fuzz are for Rust only".into(),
        ));
    }
    let is_there = |program: &Program| {
        let adapter = fs::read(program.adapter.0).unwrap_or_default();
        String::from_utf8_lossy(&adapter).contains("sparsecheck")
    };
    let shapes = (Shape::value_variants().iter().copied())
        .filter(|&it| arguments.workflow && arguments.shape.is_none_or(|shape| shape == it));
    let earlier = shapes.map(language).find(is_there);
    let is_new = earlier.is_none();
    let program = earlier.unwrap_or_else(|| language(arguments.shape.unwrap_or(Shape::Domain)));
    if is_new {
        for (name, text) in [program.adapter, program.protocol] {
            journal.create(name, text)?;
        }
        if let Some(line) = &program.ignored {
            journal.add_line(".gitignore".as_ref(), line)?;
        }
    }

    let own_name = own_name();
    let command = |name: &str, action: &str| format!("{name} {action} -- {}", program.run);
    let built = |command| Vec::from_iter(program.build.clone().into_iter().chain([command]));
    let workflow = |source: Source| {
        let job = |action| {
            [
                vec![source.install_command()],
                built(command("sparsecheck", action)),
            ]
            .concat()
        };
        Workflow {
            test: job("check"),
            night: job(r#"check --time "$TIME" --seed "$SEED""#),
            fuzzes: false,
            corpus: Corpus::DEFAULT_FOLDER.into(),
            source,
        }
    };
    let source = arguments.workflow.then(|| arguments.source()).transpose()?;
    Ok(Scaffold {
        adapter: program.adapter.0.into(),
        is_new,
        next: built(command(&own_name, "check")),
        night: command(&own_name, "check --time 8h"),
        review: command(&own_name, "corpus review"),
        notes: Vec::new(),
        workflow: source.map(workflow),
    })
}
