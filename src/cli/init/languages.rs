//! What each language that speaks the line protocol gets: an adapter, a test, and their commands.

use std::env;
use std::path::{Path, PathBuf};

use super::Shape;
use super::package::{PYTHON, npm_has_it, record_of_the_wheel};
use crate::cli::adapters::text_of;
use crate::text::{joined, shell_word};

#[derive(Default)]
pub(super) struct Program {
    /// Where its files go.
    pub(super) folder: &'static str,
    /// Each with its name. The adapter is the first.
    pub(super) files: Vec<(String, String)>,
    /// Lines to add, each with its file.
    pub(super) lines: Vec<(&'static str, String)>,
    /// Whether a package supplies the front end.
    pub(super) is_packaged: bool,
    pub(super) build: Option<String>,
    pub(super) run: String,
    /// The folder of the program of `run` on this machine, if that is not on the PATH.
    pub(super) environment: String,
    /// The commands that run the test, if it is known which do.
    pub(super) test: Vec<String>,
}

impl Program {
    pub(super) fn adapter(&self) -> PathBuf {
        Path::new(self.folder).join(&self.files[0].0)
    }

    /// With the user's own `command`, unless that is empty.
    pub(super) fn run_by(mut self, command: &[String]) -> Self {
        if !command.is_empty() {
            self.run = joined(command.iter().map(shell_word), " ");
            self.environment.clear();
        }
        self
    }

    pub(super) fn after_its_build(&self, command: String) -> Vec<String> {
        self.build.iter().cloned().chain([command]).collect()
    }
}

pub(super) fn python(shape: Shape) -> Program {
    let (name, adapter) = match shape {
        Shape::Domain => template!("python", "adapter.py"),
        Shape::Map => template!("python", "map_adapter.py"),
        Shape::Store => template!("python", "store_adapter.py"),
        Shape::Slots => template!("python", "slots_adapter.py"),
    };
    // This command may have been called by its path, in an environment that is not activated.
    let own_folder = PathBuf::from(env::args_os().next().unwrap_or_default()).with_file_name("");
    let mut folders = vec![own_folder, PathBuf::new()];
    folders.dedup();
    let with_the_wheel = folders
        .into_iter()
        .find(|it| record_of_the_wheel(it.join(PYTHON)).is_some());
    // An earlier copy would hide the wheel from the adapter.
    let is_packaged = with_the_wheel.is_some() && !Path::new("sparsecheck.py").exists();
    let environment = with_the_wheel
        .filter(|it| it != Path::new(""))
        .map_or(String::new(), shell_word);
    let (_, test) = match is_packaged {
        true => template!("python", "test_adapter.py"),
        false => template!("python", "test_adapter_of_a_copy.py"),
    };
    let path = format!("tests/test_{name}");
    Program {
        test: vec![format!("{environment}{PYTHON} -m pytest {path}")],
        environment,
        files: vec![
            (name.into(), adapter.into()),
            (path, test.replace("adapter.py", name)),
        ],
        lines: vec![(".gitignore", "__pycache__/".into())],
        is_packaged,
        run: format!("{PYTHON} {name}"),
        ..Program::default()
    }
}

pub(super) fn javascript(shape: Shape) -> Program {
    let (name, adapter) = match shape {
        Shape::Domain => template!("javascript", "adapter.mjs"),
        Shape::Map => template!("javascript", "map_adapter.mjs"),
        Shape::Store => template!("javascript", "store_adapter.mjs"),
        Shape::Slots => template!("javascript", "slots_adapter.mjs"),
    };
    let (runner, command) = match text_of("package.json").contains("vitest") {
        true => ("vitest", "npx vitest run"),
        false => ("node:test", "node --test"),
    };
    let (_, test) = template!("javascript", "adapter.test.mjs");
    let test = test
        .replace("adapter.mjs", name)
        .replace("node:test", runner);
    let (path, is_packaged) = (name.replace(".mjs", ".test.mjs"), npm_has_it());
    let importing = |text: &str| match is_packaged {
        true => text.to_owned(),
        false => text.replace("from \"sparsecheck\"", "from \"./sparsecheck.mjs\""),
    };
    Program {
        test: vec![format!("{command} {path}")],
        files: vec![(name.into(), importing(adapter)), (path, importing(&test))],
        is_packaged,
        run: format!("node {name}"),
        ..Program::default()
    }
}

/// The file of a build tool, its command, its task that compiles the tests, and where the classes go.
const JAVA_TOOLS: [(&str, &str, &str, [&str; 2]); 3] = {
    let of_gradle = ["build/classes/java/test", "build/classes/java/main"];
    [
        (
            "pom.xml",
            "mvn",
            "test-compile",
            ["target/test-classes", "target/classes"],
        ),
        ("build.gradle", "gradle", "testClasses", of_gradle),
        ("build.gradle.kts", "gradle", "testClasses", of_gradle),
    ]
};

pub(super) fn java(shape: Shape) -> Program {
    let (name, adapter) = match shape {
        Shape::Domain => template!("java", "Adapter.java"),
        Shape::Map => template!("java", "MapAdapter.java"),
        Shape::Store => template!("java", "StoreAdapter.java"),
        Shape::Slots => template!("java", "SlotsAdapter.java"),
    };
    let class = name.trim_end_matches(".java");
    let test = template!("java", "AdapterTest.java")
        .1
        .replace("Adapter", class);
    let mut program = Program {
        files: vec![
            (name.into(), adapter.into()),
            (format!("{class}Test.java"), test),
        ],
        lines: vec![(".gitignore", "/build/**/*.class".into())],
        build: Some(format!("javac -d build SparseCheck.java {name}")),
        run: format!("java -cp build {class}"),
        ..Program::default()
    };
    let tool = JAVA_TOOLS.into_iter().find(|it| Path::new(it.0).exists());
    if let Some((file, command, compile, classes)) = tool.filter(|_| !Path::new(name).exists()) {
        let wrapper = format!("./{command}w");
        let command = if Path::new(&wrapper).exists() {
            &wrapper
        } else {
            command
        };
        // JUnit 4 is `junit:junit`, and later ones are in `org.junit`.
        let settings = text_of(file);
        if settings.contains("junit") && !settings.contains("jupiter") {
            program.files[1].1 = program.files[1].1.replace("jupiter.api.", "");
        }
        let classes = classes.join(if cfg!(windows) { ";" } else { ":" });
        program.run = format!("java -cp \"{classes}\" {class}");
        program.build = Some(format!("{command} {compile}"));
        program.test = vec![format!("{command} test")];
        (program.folder, program.lines) = ("src/test/java", Vec::new());
    }
    program
}

pub(super) fn cpp(shape: Shape) -> Program {
    const LISTS: &str = "CMakeLists.txt";
    const OUR_PROJECT: &str = "project(conformance CXX)";
    let (name, adapter) = match shape {
        Shape::Domain => template!("cpp", "adapter.cpp"),
        Shape::Map => template!("cpp", "map_adapter.cpp"),
        Shape::Store => template!("cpp", "store_adapter.cpp"),
        Shape::Slots => template!("cpp", "slots_adapter.cpp"),
    };
    let program = name.trim_end_matches(".cpp");
    let (lists, test) = (text_of(LISTS), format!("sparsecheck_add_test({program} "));
    let mut lines = vec![(".gitignore", format!("/{program}"))];
    if !Path::new(LISTS).exists() {
        lines.push((".gitignore", "/build/".into()));
        lines.push((LISTS, "cmake_minimum_required(VERSION 3.17)".into()));
        lines.push((LISTS, OUR_PROJECT.into()));
    }
    lines.push((LISTS, "include(sparsecheck.cmake)".into()));
    lines.push((
        LISTS,
        format!("{test}{name} LIBRARIES) # REPLACE: name your targets"),
    ));
    // Only the project's own build knows where its set is.
    let has_a_build = !lists.is_empty() && !lists.contains(OUR_PROJECT);
    let cmake = format!("cmake -B build && cmake --build build --target {program}");
    let (build, run) = match has_a_build && (lists.contains(&test) || !Path::new(name).exists()) {
        true => (cmake.clone(), format!("build/{program}")),
        false => (
            format!("c++ -std=c++17 -O1 -o {program} {name}"),
            format!("./{program}"),
        ),
    };
    Program {
        files: vec![(name.into(), adapter.into())],
        lines,
        build: Some(build),
        run,
        test: vec![
            cmake,
            format!("(cd build && ctest --output-on-failure --no-tests=error -R '^{program}$')"),
        ],
        ..Program::default()
    }
}
