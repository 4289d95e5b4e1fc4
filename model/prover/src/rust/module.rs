//! Cuts LLVM IR into functions, blocks and words. Meaning is left to the executor, so that what it
//! never reaches may be anything.

use std::collections::{BTreeMap, BTreeSet};

use super::line::{Line, words};
use crate::Result;

/// A file of LLVM IR.
#[derive(Default)]
pub struct Module {
    layout: String,
    functions: BTreeMap<String, Function>,
    /// LLVM keeps one of several equal functions, and makes the other names stand for it.
    aliases: BTreeMap<String, String>,
    /// The words between the braces of each `attributes #0 = {…}` and `!0 = !{…}`, and those
    /// after each `%name = type`.
    groups: BTreeMap<String, Vec<String>>,
}

/// A definition, or a declaration if it has no blocks.
#[derive(Default)]
pub(super) struct Function {
    /// The words between `define` or `declare` and the body.
    pub header: Vec<String>,
    /// Each label, with its `%`, and the instructions under it. The first is the entry.
    pub blocks: Vec<(String, Vec<Vec<String>>)>,
}

impl Module {
    /// Never fails: what is malformed is refused when it is executed.
    pub fn parse(text: &str) -> Self {
        let mut module = Module::default();
        let mut lines = text.lines().map(words).filter(|line| !line.is_empty());
        while let Some(line) = lines.next() {
            match &Vec::from_iter(line.iter().map(String::as_str))[..] {
                ["target", "datalayout", "=", layout] => module.layout = layout.to_string(),
                ["attributes", name, "=", "{", group @ .., "}"]
                | [name, "=", "!", "{", group @ .., "}"]
                | [name, "=", "type", group @ ..] => {
                    let group = group.iter().map(|word| word.to_string()).collect();
                    module.groups.insert(name.to_string(), group);
                }
                [name, "=", "unnamed_addr", "alias", .., "ptr", function] => {
                    module
                        .aliases
                        .insert(name.to_string(), function.to_string());
                }
                ["declare", ..] => module.add(&line[1..], Vec::new()),
                ["define", .., "{"] => {
                    let body = lines.by_ref().take_while(|line| line != &["}"]);
                    module.add(&line[1..line.len() - 1], body.collect());
                }
                _ => {}
            }
        }
        module
    }

    fn add(&mut self, header: &[String], body: Vec<Vec<String>>) {
        let mut blocks: Vec<(String, Vec<Vec<String>>)> = Vec::new();
        let mut body = body.into_iter();
        while let Some(mut line) = body.next() {
            if let Some(label) = line[0].strip_suffix(':') {
                blocks.push((format!("%{label}"), Vec::new()));
                continue;
            }
            // The cases of a switch have lines of their own.
            while line[0] == "switch" && !line.iter().any(|word| word == "]") {
                let Some(case) = body.next() else { break };
                line.extend(case);
            }
            match blocks.last_mut() {
                Some((_, block)) => block.push(line),
                None => blocks.push((String::new(), vec![line])),
            }
        }
        if let Some(name) = header.iter().find(|word| word.starts_with('@')) {
            let header = header.to_vec();
            self.functions
                .insert(name.clone(), Function { header, blocks });
        }
    }

    pub(super) fn function(&self, name: &str) -> Result<&Function> {
        // Pointers have 64 bits unless the layout says otherwise.
        let mut parts = self.layout.trim_matches('"').split('-');
        if let Some(part) = parts.find(|part| part.starts_with("p:") || part.starts_with("p0:")) {
            return Err(format!("unknown layout of pointers `{part}`"));
        }
        let function = self
            .functions
            .get(self.aliases.get(name).map_or(name, String::as_str));
        function.ok_or(format!("unknown function `{name}`"))
    }

    pub(super) fn group(&self, name: &str) -> Result<Line<'_>> {
        let group = self.groups.get(name);
        Ok(Line(group.ok_or(format!("unknown group `{name}`"))?))
    }
}

impl Function {
    pub fn block(&self, label: &str) -> Result<&[Vec<String>]> {
        let found = self.blocks.iter().find(|(name, _)| name == label);
        Ok(&found.ok_or(format!("unknown block `{label}`"))?.1)
    }

    /// Whether `register` is used, and only as an arm of a `select`.
    pub fn only_selects(&self, register: &str) -> bool {
        let instructions = self.blocks.iter().flat_map(|(_, block)| block);
        let uses = Vec::from_iter(
            instructions.filter(|words| words[1..].iter().any(|word| word == register)),
        );
        let is_arm = |words: &&Vec<String>| match &words[1..] {
            [_, opcode, kind, condition, ..] => {
                opcode == "select" && kind == "i1" && condition != register
            }
            _ => false,
        };
        !uses.is_empty() && uses.iter().all(is_arm)
    }

    /// Blocks such that every cycle passes through one: the targets of a search's back edges.
    pub fn loop_heads(&self) -> Result<BTreeSet<&str>> {
        let (mut heads, mut seen) = (BTreeSet::new(), BTreeSet::new());
        let mut pending = Vec::from_iter(self.blocks.first().map(|(entry, _)| vec![&**entry]));
        while let Some(route) = pending.pop() {
            let (&label, before) = route.split_last().expect("a route is never empty");
            if before.contains(&label) {
                heads.insert(label);
            } else if seen.insert(label) {
                let jump = self.block(label)?.last().map_or(&[][..], Vec::as_slice);
                for pair in jump.windows(2).filter(|pair| pair[0] == "label") {
                    pending.push([&route[..], &[&pair[1]]].concat());
                }
            }
        }
        Ok(heads)
    }
}
