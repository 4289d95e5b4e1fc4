//! A crate with a fuzz project whose targets are already "built".

use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, fs};

use serde_json::Value;
use tempfile::TempDir;

pub struct Project(TempDir);

impl Project {
    /// `faulty`, if it is among `targets`, runs on request only.
    pub fn with(targets: &[&str]) -> Self {
        let project =
            Self(TempDir::with_prefix_in("it's $here ", env!("CARGO_TARGET_TMPDIR")).unwrap());
        project.script("cargo-fuzz", "");
        for tool in ["cargo", "rustc"] {
            let real = Path::new(env!("CARGO")).with_file_name(tool);
            symlink(real, project.path("bin").join(tool)).unwrap();
        }

        let on_request = Vec::from_iter(targets.iter().filter(|&&name| name == "faulty"));
        let manifest = format!(
            "[workspace]\n[package]\nname = 'demo'\nedition = '2024'\nmetadata.sparsecheck.on-request = {on_request:?}\n"
        );
        project.write("fuzz/Cargo.toml", manifest);
        let built = project
            .path("fuzz/target/subject-only")
            .join(host())
            .join("release");
        fs::create_dir_all(&built).unwrap();
        for name in targets {
            project.write(&format!("fuzz/src/bin/{name}.rs"), "");
            let own = env::current_exe().unwrap();
            let link = fs::hard_link(&own, built.join(name));
            link.or_else(|_| fs::copy(own, built.join(name)).map(drop))
                .unwrap();
        }
        project
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    pub fn write(&self, relative: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// A program on the project's `PATH`.
    pub fn script(&self, name: &str, body: &str) {
        self.write(&format!("bin/{name}"), format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(
            self.path("bin").join(name),
            PermissionsExt::from_mode(0o755),
        )
        .unwrap();
    }

    /// The file that a field of the summary names.
    pub fn read(&self, field: &Value) -> String {
        let bytes = fs::read(self.path(field.as_str().unwrap())).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    }

    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names = Vec::from_iter(names.filter(|name| name != ".gitignore"));
        names.sort();
        names
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sparsecheck"));
        command.arg("fuzz").args(arguments.split(' '));
        if !arguments.contains("--sanitizer") {
            command.args(["--sanitizer", "none"]);
        }
        command.args(["--jobs", "1"]);
        command.current_dir(&self.0).env_clear();
        command.env("PATH", self.path("bin"));
        command.env("CARGO_HOME", self.path("home"));
        command.env("TMPDIR", env!("CARGO_TARGET_TMPDIR"));
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// The exit status and the summary.
    pub fn night(&self, arguments: &str) -> (i32, Value) {
        summary(&self.command(arguments).arg("--json").output().unwrap())
    }
}

pub fn summary(output: &Output) -> (i32, Value) {
    let json = serde_json::from_slice(&output.stdout);
    let json = json.unwrap_or_else(|_| panic!("{output:?}"));
    (output.status.code().unwrap(), json)
}

fn host() -> String {
    let mut rustc = Command::new(Path::new(env!("CARGO")).with_file_name("rustc"));
    let output = rustc.args(["--print", "host-tuple"]).output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}
