//! The languages that speak the line protocol: each gets its loop, and an adapter.

use super::edits::Edit;
use super::{Scaffold, Shape};
use crate::cli::options::own_name;
use crate::text::shell_word;

type Example = (&'static str, &'static str);

struct Program {
    protocol: Example,
    adapter: Example,
    build: Option<String>,
    run: String,
    ignored: Option<String>,
}

pub(super) fn python(shape: Shape) -> Scaffold {
    let adapter = match shape {
        Shape::Domain => example!("adapter.py"),
        Shape::Map => example!("map_adapter.py"),
        Shape::Store => example!("store_adapter.py"),
        Shape::Slots => example!("slots_adapter.py"),
    };
    scaffold(Program {
        protocol: example!("sparsecheck.py"),
        adapter,
        build: None,
        run: format!("python3 {}", adapter.0),
        ignored: Some("__pycache__/".into()),
    })
}

pub(super) fn java(shape: Shape) -> Scaffold {
    let adapter = match shape {
        Shape::Domain => example!("Adapter.java"),
        Shape::Map => example!("MapAdapter.java"),
        Shape::Store => example!("StoreAdapter.java"),
        Shape::Slots => example!("SlotsAdapter.java"),
    };
    let protocol = example!("SparseCheck.java");
    scaffold(Program {
        protocol,
        adapter,
        build: Some(format!("javac -d build {} {}", protocol.0, adapter.0)),
        run: format!("java -cp build {}", adapter.0.trim_end_matches(".java")),
        ignored: Some("/build/**/*.class".into()),
    })
}

pub(super) fn cpp(shape: Shape) -> Scaffold {
    let adapter = match shape {
        Shape::Domain => example!("adapter.cpp"),
        Shape::Map => example!("map_adapter.cpp"),
        Shape::Store => example!("store_adapter.cpp"),
        Shape::Slots => example!("slots_adapter.cpp"),
    };
    let program = adapter.0.trim_end_matches(".cpp");
    scaffold(Program {
        protocol: example!("sparsecheck.hpp"),
        adapter,
        build: Some(format!("c++ -std=c++17 -O1 -o {program} {}", adapter.0)),
        run: format!("./{program}"),
        ignored: Some(format!("/{program}")),
    })
}

pub(super) fn javascript(shape: Shape) -> Scaffold {
    let adapter = match shape {
        Shape::Domain => example!("adapter.mjs"),
        Shape::Map => example!("map_adapter.mjs"),
        Shape::Store => example!("store_adapter.mjs"),
        Shape::Slots => example!("slots_adapter.mjs"),
    };
    scaffold(Program {
        protocol: example!("sparsecheck.mjs"),
        adapter,
        build: None,
        run: format!("node {}", adapter.0),
        ignored: None,
    })
}

fn scaffold(program: Program) -> Scaffold {
    let own_name = shell_word(own_name());
    let command = |name: &str, action: &str| format!("{name} {action} -- {}", program.run);
    let built = |command| Vec::from_iter(program.build.clone().into_iter().chain([command]));
    Scaffold {
        adapter: program.adapter.0.into(),
        edits: [program.adapter, program.protocol]
            .map(|(name, text)| Edit::file(name, text))
            .into(),
        ignored: Vec::from_iter(program.ignored.clone()),
        next: built(command(&own_name, "check")),
        night: command(&own_name, "check --time 8h"),
        review: command(&own_name, "corpus review"),
        ci: ["check", r#"check --time "$TIME" --seed "$SEED""#]
            .map(|action| built(command("sparsecheck", action))),
        notes: Vec::new(),
        cargo_check: None,
    }
}
