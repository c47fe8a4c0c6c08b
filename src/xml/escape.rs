//! Character references: reading all that real files use.
//!
//! quick-xml's `unescape` fails at a bare `&`, an unknown name or a pair of surrogates, and
//! Freeplane's files hold all three.

use super::reserved::{is_reserved, strip_reserved};
use super::token::{Kind, Token};
use std::borrow::Cow;
use std::ops::Range;

const LONGEST_ENTITY: usize = 34;

/// Decodes references. One that is unknown, as all of a DTD's are, stays as it is written.
pub fn unescape(raw: &str) -> Cow<'_, str> {
    let raw = strip_reserved(raw);
    if !raw.contains('&') {
        return raw;
    }
    let mut out = String::with_capacity(raw.len());
    let mut rest = &*raw;
    while let Some(at) = rest.find('&') {
        out.push_str(&rest[..at]);
        let (decoded, length) = entity_at(&rest[at..]).unwrap_or(('&', 1));
        out.push(decoded);
        rest = &rest[at + length..];
    }
    (out + rest).into()
}

/// Each character of `raw` with the span that spells it.
pub fn spelled_chars(raw: &str) -> impl Iterator<Item = (char, Range<usize>)> + '_ {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at;
        let first = raw[at..].chars().next()?;
        let reference = if first == '&' { entity_at(&raw[at..]) } else { None };
        let (c, length) = reference.unwrap_or((first, first.len_utf8()));
        at = raw.len() - raw[at + length..].trim_start_matches(is_reserved).len();
        Some((c, start..at))
    })
}

/// What a text or CDATA token says, with XML's line ends.
pub fn unescape_text(source: &str, token: &Token) -> Option<String> {
    let raw = || source[token.span.clone()].replace("\r\n", "\n").replace('\r', "\n");
    match token.kind {
        Kind::Text => Some(unescape(&raw()).into_owned()),
        Kind::CData => {
            Some(strip_reserved(raw().strip_prefix("<![CDATA[")?.strip_suffix("]]>")?).into_owned())
        }
        _ => None,
    }
}

/// The character that `text` starts with a reference to, and the length of that reference.
pub fn entity_at(text: &str) -> Option<(char, usize)> {
    let Some((code, length)) = numeric_at(text) else { return named_at(text) };
    // Freeplane writes a character above U+FFFF as two references, one for each surrogate.
    let (code, length) = match (code, numeric_at(&text[length..])) {
        (0xD800..=0xDBFF, Some((low @ 0xDC00..=0xDFFF, more))) => {
            (0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00), length + more)
        }
        _ => (code, length),
    };
    let decoded = char::from_u32(code).filter(|&c| !is_reserved(c));
    Some((decoded.unwrap_or(char::REPLACEMENT_CHARACTER), length))
}

fn named_at(text: &str) -> Option<(char, usize)> {
    let length = text.bytes().take(LONGEST_ENTITY).position(|byte| byte == b';')? + 1;
    let &(code, _) = web_atoms::NAMED_ENTITIES.get(text.get(1..length)?)?;
    // The table also lists the beginnings of names, with a code of 0.
    if code == 0 {
        return None;
    }
    Some((char::from_u32(code)?, length))
}

fn numeric_at(text: &str) -> Option<(u32, usize)> {
    let rest = text.strip_prefix("&#")?;
    let digits = &rest[..rest.bytes().take(LONGEST_ENTITY).position(|b| b == b';')?];
    let code = match digits.strip_prefix(['x', 'X']) {
        Some(hex) => u32::from_str_radix(hex, 16),
        None => digits.parse(),
    };
    Some((code.ok()?, digits.len() + "&#;".len()))
}

/// Whether XML 1.0 has no way at all to write this character.
pub fn is_illegal(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}
