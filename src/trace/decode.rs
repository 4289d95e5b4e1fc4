//! From the bytes of a file, however it was saved, to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::parse::lines_of;

/// The encoding that `bytes` show, and what follows their byte-order mark.
fn sniff(bytes: &[u8]) -> (&'static Encoding, &[u8]) {
    match Encoding::for_bom(bytes) {
        Some((encoding, mark_length)) => (encoding, &bytes[mark_length..]),
        // A trace starts with an ASCII character, which shows UTF-16 even without a mark.
        None => match bytes {
            [1..=255, 0, ..] => (UTF_16LE, bytes),
            [0, 1..=255, ..] => (UTF_16BE, bytes),
            _ => (UTF_8, bytes),
        },
    }
}

#[cfg(feature = "cli")]
pub(crate) fn is_utf16(bytes: &[u8]) -> bool {
    sniff(bytes).0 != UTF_8
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    let (encoding, body) = sniff(bytes);
    let text = if encoding == UTF_8 {
        utf8_or_legacy(body)
    } else {
        encoding.decode_without_bom_handling(body).0
    };
    if let Some((before, _)) = text.split_once('\0') {
        return Err(format!(
            "this is not text in UTF-8, UTF-16 or a code page: line {} has a NUL byte; if it is \
             a fuzzer's artifact, `corpus add --as artifact` turns it into a trace",
            lines_of(before).count()
        ));
    }
    Ok(text)
}

/// Steps are ASCII, so which legacy code page a comment is in never changes a result.
fn utf8_or_legacy(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text.into()
}
