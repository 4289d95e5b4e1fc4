//! Reads one line of LLVM IR, word by word. Whoever reads a line must account for every word.

use crate::Result;

/// The types that the executor knows.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Void,
    /// Of 1 to 64 bits.
    Int(u32),
    Pointer,
    Struct(Vec<Type>),
}

/// Splits at spaces and around punctuation, except in quotes, and drops a comment.
pub fn words(text: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut quoted = false;
    for letter in text.chars() {
        quoted ^= letter == '"';
        match letter {
            ';' if !quoted => break,
            ' ' if !quoted => words.push(String::new()),
            ',' | '=' | '(' | ')' | '[' | ']' | '{' | '}' if !quoted => {
                words.extend([letter.into(), String::new()]);
            }
            _ => words.last_mut().expect("never empty").push(letter),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

/// The words not yet read.
#[derive(Clone, Copy)]
pub struct Line<'a>(pub &'a [String]);

impl<'a> Line<'a> {
    /// The next word, or "" at the end.
    pub fn peek(&self) -> &'a str {
        self.0.first().map_or("", String::as_str)
    }

    pub fn word(&mut self) -> Result<&'a str> {
        let (word, rest) = self.0.split_first().ok_or("the line ends too soon")?;
        self.0 = rest;
        Ok(word)
    }

    /// Reads `word` if it is next.
    pub fn eat(&mut self, word: &str) -> bool {
        self.peek() == word && self.word().is_ok()
    }

    /// Reads `words`, which have spaces between them.
    pub fn expect(&mut self, words: &str) -> Result<()> {
        match words.split(' ').find(|word| !self.eat(word)) {
            None => Ok(()),
            Some(word) => Err(format!("expected `{word}`, not `{}`", self.peek())),
        }
    }

    pub fn end(&self) -> Result<()> {
        match self.peek() {
            "" => Ok(()),
            word => Err(format!("unknown word `{word}`")),
        }
    }

    pub fn number<Number: std::str::FromStr>(&mut self) -> Result<Number> {
        let word = self.word()?;
        word.parse()
            .map_err(|_| format!("expected a number, not `{word}`"))
    }

    /// Reads as many of `known` as come next.
    pub fn flags(&mut self, known: &[&'static str]) -> Vec<&'static str> {
        std::iter::from_fn(|| known.iter().copied().find(|flag| self.eat(flag))).collect()
    }

    /// Passes over a pair of parentheses, if one is next.
    pub fn skip_parentheses(&mut self) -> Result<()> {
        if self.eat("(") {
            while !self.eat(")") {
                match self.peek() {
                    "(" => self.skip_parentheses()?,
                    _ => drop(self.word()?),
                }
            }
        }
        Ok(())
    }

    pub fn kind(&mut self) -> Result<Type> {
        let word = self.word()?;
        let bits = word.strip_prefix('i').and_then(|bits| bits.parse().ok());
        Ok(match (word, bits) {
            (_, Some(bits @ 1..=64)) => Type::Int(bits),
            ("void", _) => Type::Void,
            ("ptr", _) => Type::Pointer,
            ("{", _) => {
                let mut fields = vec![self.kind()?];
                while self.eat(",") {
                    fields.push(self.kind()?);
                }
                self.expect("}")?;
                Type::Struct(fields)
            }
            _ => return Err(format!("unknown type, flag or attribute `{word}`")),
        })
    }
}

impl Type {
    /// A pointer takes 8, since `Module::function` refuses any other target.
    pub fn bytes(&self) -> Result<u64> {
        match self {
            Type::Int(bits @ (8 | 16 | 32 | 64)) => Ok(u64::from(bits / 8)),
            Type::Pointer => Ok(8),
            _ => Err(format!("unknown size in memory of {self:?}")),
        }
    }
}
