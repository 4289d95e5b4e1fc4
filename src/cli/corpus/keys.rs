//! Reading a key, without taking the end of an escape sequence for another.

use std::io;

use console::{Key, Term};

/// `console` gives up on a sequence after three characters, and leaves the rest to be read as keys.
pub(super) fn next_key() -> io::Result<Key> {
    let terminal = Term::stdout();
    let mut sequence = match terminal.read_key()? {
        Key::UnknownEscSeq(start) => start,
        key => return Ok(key),
    };
    while !is_whole(&sequence) {
        match terminal.read_key()? {
            Key::Char(character) => sequence.push(character),
            Key::UnknownEscSeq(another) => sequence = another,
            key => return Ok(key),
        }
    }
    Ok(Key::Unknown)
}

/// Whether `sequence`, which followed an escape, has come to its end.
fn is_whole(sequence: &[char]) -> bool {
    let is_final = |character: &char| matches!(character, '@'..='~' | '$');
    match sequence {
        [] => false,
        // Alt with a key that has a sequence of its own.
        ['\x1b', rest @ ..] => is_whole(rest),
        // A function key of the Linux console.
        ['[', '[', rest @ ..] => !rest.is_empty(),
        ['[' | 'O', rest @ ..] => rest.iter().any(is_final),
        _ => true,
    }
}
