//! From bytes to text with `\n` for every line end.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Collector, Fault, cite};

/// Bytes that make no sense in the encoding become U+FFFD, which is harmless in a comment and
/// an error in a symbol.
pub(super) fn decode<'a>(bytes: &'a [u8], collector: &mut Collector) -> Result<Cow<'a, str>, Fault> {
    let mut text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes),
        _ => encoding_of(bytes, collector)?.decode(bytes).0,
    };
    if text.starts_with('\u{FEFF}') || text.ends_with('\u{1A}') {
        text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').to_owned().into();
    }
    // Files that were joined each bring their byte-order mark.
    let marks = [("\n\u{FEFF}", "\n"), (")\u{FEFF}", ")")];
    for (old, new) in ["\r\n", "\r", "\u{85}", "\u{2028}", "\u{2029}"].map(|end| (end, "\n")).into_iter().chain(marks) {
        if text.contains(old) {
            text = text.replace(old, new).into();
        }
    }
    Ok(text)
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let character = |unit: &[u8]| char::from_u32(number(unit.try_into().ok()?));
    bytes.chunks(4).map(|unit| character(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn encoding_of(bytes: &[u8], collector: &mut Collector) -> Result<&'static Encoding, Fault> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Ok(encoding);
    }
    // Text holds no NUL, while each ASCII character has one in UTF-16.
    if let Some(at) = bytes.iter().take(64).position(|&byte| byte == 0)
        && bytes.len().is_multiple_of(2)
    {
        return Ok(if at % 2 == 1 { UTF_16LE } else { UTF_16BE });
    }
    // Other encodings are almost never valid UTF-8 by chance, while a declaration is often stale.
    if !bytes.is_ascii() && std::str::from_utf8(bytes).is_ok() {
        return Ok(UTF_8);
    }
    if let Some(label) = declared_encoding(bytes) {
        let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        let encoding = (known(&label).or_else(|| known(&label.replace(['-', '_'], ""))))
            .or(bytes.is_ascii().then_some(UTF_8))
            .ok_or_else(|| Fault::new(0, format!("the declared encoding {} is not known", cite(&label))))?;
        // The declaration could be read as ASCII, so a claim of UTF-16 is left over.
        if encoding.output_encoding() != UTF_8 {
            return Ok(encoding);
        }
    }
    if bytes.is_ascii() || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        return Ok(UTF_8);
    }
    collector.warn(0, "the input is not UTF-8 and is read as Windows-1252 (Latin-1)");
    Ok(WINDOWS_1252)
}

fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (declaration, _) = head.strip_prefix("<?xml")?.split_once("?>")?;
    let (_, value) = declaration.split_once("encoding")?;
    value.split(['"', '\'']).nth(1).map(str::to_owned)
}
