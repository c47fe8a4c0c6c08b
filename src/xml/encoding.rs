//! Bytes to text and back, exactly.
//!
//! Bytes that no character would encode back to are carried as [reserved](super::reserved) ones.

use super::element::Tag;
use super::escape::entity_at;
use super::reserved::{is_byte_char, is_reserved, may_hold_reserved, push_with_bytes};
use super::spelling::Raw;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// With fewer bytes above ASCII than this, a file is ASCII with strays and not in a code page.
const FEW_STRAYS: usize = 8;
/// How many runs of text beyond ASCII the guess at a code page looks at.
const SAMPLED_RUNS: usize = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Codec(pub &'static Encoding);

impl Codec {
    pub const UTF_8: Self = Self(UTF_8);

    /// Finds the encoding and decodes. A byte-order mark stays in the text, as U+FEFF.
    pub fn decode(bytes: Vec<u8>) -> (String, Self) {
        if let Some(encoding) = utf16_kind(&bytes) {
            return (decode_utf16(&bytes, encoding), Self(encoding));
        }
        let declared = declared_label(&bytes)
            .and_then(|label| Encoding::for_label(label.as_bytes()))
            .filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8);
        let bytes = match (String::from_utf8(bytes), declared) {
            (Ok(text), Some(encoding)) if text.is_ascii() => return (text, Self(encoding)),
            // Valid UTF-8 beyond ASCII is no accident, whatever the declaration says.
            (Ok(text), _) if !may_hold_reserved(&text) => return (text, Self::UTF_8),
            (Ok(text), _) => return (decode_utf8(text.as_bytes()), Self::UTF_8),
            (Err(error), _) => error.into_bytes(),
        };
        match declared.unwrap_or_else(|| guess(&bytes)) {
            encoding if encoding == UTF_8 => (decode_utf8(&bytes), Self::UTF_8),
            encoding => (decode_legacy(&bytes, encoding), Self(encoding)),
        }
    }

    /// Which characters may be written into `text` as themselves.
    pub fn raw_range(self, text: &str) -> Raw {
        let label = declared_label(text.as_bytes()).map(|label| label.to_ascii_lowercase());
        if self.0.output_encoding() == UTF_8 {
            return Raw::All;
        }
        match label.filter(|label| Encoding::for_label(label.as_bytes()) == Some(self.0)) {
            Some(label) if label.contains("ascii") => Raw::None,
            Some(label) if self.0 == WINDOWS_1252 && !label.contains("1252") => Raw::Latin1,
            Some(_) => Raw::Encodable(self.0),
            // The code page is a guess. References read the same under any guess.
            None if text.contains("&#x") && has_high_reference(text) => Raw::None,
            None if self.encode(text).iter().filter(|b| !b.is_ascii()).count() < FEW_STRAYS => {
                Raw::None
            }
            None => Raw::Encodable(self.0),
        }
    }

    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        if !may_hold_reserved(text) {
            return self.encode_plain(text);
        }
        let mut out = Vec::with_capacity(text.len());
        let mut rest = text;
        while let Some(at) = rest.find(is_byte_char) {
            let stand_in = rest[..at].chars().next_back().map_or(0, char::len_utf8);
            out.extend_from_slice(&self.encode_plain(&rest[..at - stand_in]));
            let after = rest[at..].trim_start_matches(is_byte_char);
            out.extend(rest[at..rest.len() - after.len()].chars().map(|c| u32::from(c) as u8));
            rest = after;
        }
        out.extend_from_slice(&self.encode_plain(rest));
        out.into()
    }

    fn encode_plain(self, text: &str) -> Cow<'_, [u8]> {
        if self.0 == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.0 == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            self.0.encode(text).0
        }
    }
}

fn has_high_reference(text: &str) -> bool {
    let is_letter = |at| entity_at(&text[at..]).is_some_and(|(c, _)| c > '\u{A0}');
    text.match_indices("&#x").any(|(at, _)| is_letter(at))
}

fn utf16_kind(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn declared_label(bytes: &[u8]) -> Option<String> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let (declaration, _) = start.trim_start().strip_prefix("<?")?.split_once("?>")?;
    Tag::first(&format!("<{declaration}>")).string("encoding")
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut valid = 0;
    let mut invalid = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&b| b >= 0xC0).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    if valid >= invalid || bytes.starts_with("\u{FEFF}".as_bytes()) {
        return UTF_8;
    }
    // One or two bytes tell nothing of a language, and are most often Western.
    if bytes.iter().filter(|b| !b.is_ascii()).count() <= 2 {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let words = bytes.split(|b| b"<>\"".contains(b)).filter(|words| !words.is_ascii());
    for words in words.take(SAMPLED_RUNS) {
        detector.feed(words, false);
        detector.feed(b" ", false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

fn decode_utf8(bytes: &[u8]) -> String {
    let mut out = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            if is_reserved(c) {
                push_with_bytes(&mut out, '\u{FFFD}', c.encode_utf8(&mut [0; 4]).as_bytes());
            } else {
                out.push(c);
            }
        }
        for byte in chunk.invalid().chunks(1) {
            let western = WINDOWS_1252.decode_without_bom_handling(byte).0;
            push_with_bytes(&mut out, western.chars().next().unwrap_or('\u{FFFD}'), byte);
        }
    }
    out
}

fn decode_utf16(bytes: &[u8], encoding: &'static Encoding) -> String {
    let unit = if encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
    let (pairs, odd) = bytes.as_chunks::<2>();
    let mut out = String::with_capacity(pairs.len());
    let mut at = 0;
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let length = decoded.as_ref().map_or(2, |c| c.len_utf16() * 2);
        match decoded {
            Ok(c) if !is_reserved(c) => out.push(c),
            _ => push_with_bytes(&mut out, '\u{FFFD}', &bytes[at..at + length]),
        }
        at += length;
    }
    if !odd.is_empty() {
        push_with_bytes(&mut out, '\u{FFFD}', odd);
    }
    out
}

fn decode_legacy(bytes: &[u8], encoding: &'static Encoding) -> String {
    let decode = |bytes| encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let is_exact =
        |text: &str, bytes: &[u8]| !may_hold_reserved(text) && encoding.encode(text).0 == bytes;
    if let Some(text) = decode(bytes).filter(|text| is_exact(text, bytes)) {
        return text.into_owned();
    }
    let mut out = String::with_capacity(bytes.len());
    let mut rest = bytes;
    while !rest.is_empty() {
        let found = (1..=rest.len().min(4)).find_map(|n| Some((decode(&rest[..n])?, n)));
        let (text, length) = found.unwrap_or(("\u{FFFD}".into(), 1));
        if is_exact(&text, &rest[..length]) {
            out.push_str(&text);
        } else {
            let stand_in = text.chars().find(|&c| !is_reserved(c)).unwrap_or('\u{FFFD}');
            push_with_bytes(&mut out, stand_in, &rest[..length]);
        }
        rest = &rest[length..];
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// Beginnings that lead to each decoder.
    const STARTS: &[&[u8]] = &[
        b"",
        b"\xFF\xFE",
        b"\xFE\xFF",
        b"\xEF\xBB\xBF\xF4\x8F\xBF\x80",
        b"<?xml encoding='Shift_JIS'?>\xEE\xE0",
        b"<?xml encoding='GBK'?>",
    ];

    proptest! {
        #![proptest_config(crate::testing::config(3000))]

        #[test]
        fn any_bytes_come_back_exactly(
            start in prop::sample::select(STARTS),
            rest in prop::collection::vec(any::<u8>(), 0..24),
        ) {
            let bytes = [start, &rest].concat();
            let (text, codec) = Codec::decode(bytes.clone());
            prop_assert_eq!(codec.encode(&text), bytes, "as {}", codec.0.name());
        }
    }
}
