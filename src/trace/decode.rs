//! From the bytes of a file, however it was saved, to text.

use std::borrow::Cow;

use super::parse::lines_of;

/// Windows-1252 from `0x80` to `0x9F`. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads one unit of UTF-16.
type ByteOrder = fn([u8; 2]) -> u16;

/// The byte order if `bytes` show UTF-16, and what follows their byte-order mark.
fn sniff(bytes: &[u8]) -> (Option<ByteOrder>, &[u8]) {
    match bytes {
        [0xEF, 0xBB, 0xBF, body @ ..] => (None, body),
        [0xFF, 0xFE, body @ ..] => (Some(u16::from_le_bytes), body),
        [0xFE, 0xFF, body @ ..] => (Some(u16::from_be_bytes), body),
        // A trace starts with an ASCII character, which shows UTF-16 even without a mark.
        [1..=255, 0, ..] => (Some(u16::from_le_bytes), bytes),
        [0, 1..=255, ..] => (Some(u16::from_be_bytes), bytes),
        _ => (None, bytes),
    }
}

#[cfg(feature = "cli")]
pub(crate) fn is_utf16(bytes: &[u8]) -> bool {
    sniff(bytes).0.is_some()
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    let text = match sniff(bytes) {
        (Some(order), body) => utf16(body, order).into(),
        (None, body) => utf8_or_legacy(body),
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

fn utf16(bytes: &[u8], order: ByteOrder) -> String {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::from_utf16_lossy(&Vec::from_iter(pairs.iter().copied().map(order)));
    text.extend(odd.iter().map(|_| char::REPLACEMENT_CHARACTER));
    text
}

fn windows_1252(byte: u8) -> char {
    let special = WINDOWS_1252.chars().nth(byte.wrapping_sub(0x80).into());
    special.unwrap_or(byte.into())
}

/// Steps are ASCII, so which legacy code page a comment is in never changes a result.
fn utf8_or_legacy(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(windows_1252));
    }
    text.into()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn stray_bytes_are_windows_1252_and_half_a_unit_is_marked() {
        assert_eq!(decode(b"#\x80\x96\x9f\xa0\xe9").unwrap(), "#€–Ÿ\u{a0}é");
        assert_eq!(decode(b"\xff\xfea\0b").unwrap(), "a\u{fffd}");
    }
}
