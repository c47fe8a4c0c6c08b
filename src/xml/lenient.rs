//! Reads the tokens that defeat quick-xml. Real maps and the HTML in them hold all of these:
//!
//! - A stray quote, as in `<node TEXT="a 5" nail">`. quick-xml pairs it with a quote in a later
//!   tag, and so swallows the nodes between.
//! - A bare `<` in text, which it takes for a tag.
//! - Word's `<![if …]>`, which it takes for CDATA, and `<?xml:namespace … />`, which has no `?>`.
//! - A byte-order mark, which it drops without counting.
//! - Markup that the file ends in the middle of.

use super::syntax::{ends_name, starts_name};
use super::token::{Kind, Token};
use memchr::{memchr, memchr2, memmem};

/// What the first few bytes of a token promise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenOpening {
    Text,
    /// Text that starts with a bare `<` or a byte-order mark.
    OddText,
    StartTag,
    EndTag,
    Comment,
    CData,
    Instruction,
    /// Any other `<!`: a DOCTYPE, or one of Word's conditions.
    Declaration,
}

impl TokenOpening {
    /// `None` at the end of the text.
    pub fn of(text: &str) -> Option<Self> {
        Some(match text.as_bytes() {
            [] => return None,
            [b'<'] => Self::StartTag,
            [b'<', b'/'] => Self::EndTag,
            [b'<', first, ..] if starts_name(*first) => Self::StartTag,
            [b'<', b'/', first, ..] if starts_name(*first) => Self::EndTag,
            [b'<', b'?', ..] => Self::Instruction,
            [b'<', b'!', ..] if text.starts_with("<!--") => Self::Comment,
            [b'<', b'!', ..] if text.starts_with("<![CDATA[") => Self::CData,
            [b'<', b'!', ..] => Self::Declaration,
            [b'<', ..] | [0xEF, 0xBB, 0xBF, ..] => Self::OddText,
            _ => Self::Text,
        })
    }
}

/// The token at `start`, which quick-xml could not read.
pub fn read_token(text: &str, start: usize, opening: TokenOpening) -> Token<'_> {
    let bytes = text.as_bytes();
    let name = match opening {
        TokenOpening::StartTag => name_at(text, start + "<".len()),
        TokenOpening::EndTag => name_at(text, start + "</".len()),
        _ => "",
    };
    let (kind, end) = match opening {
        TokenOpening::Text | TokenOpening::OddText => (Kind::Text, Some(text_end(bytes, start))),
        TokenOpening::StartTag => match start_tag_end(bytes, start + "<".len() + name.len()) {
            Some(end) if bytes[..end].ends_with(b"/>") => (Kind::Empty, Some(end)),
            end => (Kind::Start, end),
        },
        TokenOpening::EndTag => (Kind::End, after_next(bytes, start, ">")),
        TokenOpening::Instruction => (Kind::Aside, after_next(bytes, start, ">")),
        TokenOpening::Declaration => (Kind::Aside, declaration_end(bytes, start)),
        // quick-xml refuses these only when they have no end.
        TokenOpening::Comment | TokenOpening::CData => (Kind::Unfinished, None),
    };
    match end {
        Some(end) => Token { kind, name, span: start..end },
        None => Token { kind: Kind::Unfinished, name, span: start..text.len() },
    }
}

/// Whether quick-xml may have found the wrong end for this start tag, by pairing a stray quote.
pub fn may_have_wrong_end(tag: &str) -> bool {
    let inside = tag.strip_suffix('>').unwrap_or(tag).as_bytes();
    if memchr2(b'>', b'\'', inside).is_some() {
        return has_stray_quote(inside);
    }
    // Nearly every tag comes this way, which spares the scan a second walk over each value. With
    // no earlier `>` to end at, the end is wrong only if the last quote opens a value.
    let last_quote = inside.iter().rposition(|&byte| byte == b'"');
    last_quote.is_some_and(|quote| ends_with_equals(&inside[..quote]))
}

fn ends_with_equals(bytes: &[u8]) -> bool {
    bytes.trim_ascii_end().ends_with(b"=")
}

/// Whether a quotation opens anywhere but after `=`.
fn has_stray_quote(mut rest: &[u8]) -> bool {
    while let Some(open) = memchr2(b'"', b'\'', rest) {
        if !ends_with_equals(&rest[..open]) {
            return true;
        }
        let value = &rest[open + 1..];
        let Some(close) = memchr(rest[open], value) else { return true };
        rest = &value[close + 1..];
    }
    false
}

/// The end of the start tag that `at` is in. A quote opens a value only after `=`.
pub fn start_tag_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr2(b'>', b'=', &bytes[at..])? + 1;
        if bytes[at - 1] == b'>' {
            return Some(at);
        }
        let value = bytes[at..].trim_ascii_start();
        if let [quote @ (b'"' | b'\''), quoted @ ..] = value {
            let quoted_start = bytes.len() - quoted.len();
            at = quoted_start + memchr(*quote, quoted)? + 1;
        }
    }
}

/// The offset just after the next `needle`.
pub fn after_next(bytes: &[u8], from: usize, needle: &str) -> Option<usize> {
    let offset = memmem::find(bytes.get(from..)?, needle.as_bytes())?;
    Some(from + offset + needle.len())
}

fn name_at(text: &str, start: usize) -> &str {
    let rest = &text[start..];
    &rest[..rest.bytes().position(ends_name).unwrap_or(rest.len())]
}

fn text_end(bytes: &[u8], start: usize) -> usize {
    memchr(b'<', &bytes[start + 1..]).map_or(bytes.len(), |offset| start + 1 + offset)
}

/// A declaration ends at the first `>` outside its brackets, quotes and comments.
fn declaration_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let mut open_brackets = 0usize;
    loop {
        let rest = &bytes[at..];
        at += 1;
        match rest.first()? {
            b'<' if rest.starts_with(b"<!--") => at = after_next(bytes, at, "-->")?,
            b'"' => at = after_next(bytes, at, "\"")?,
            b'\'' => at = after_next(bytes, at, "'")?,
            b'[' => open_brackets += 1,
            b']' => open_brackets = open_brackets.saturating_sub(1),
            b'>' if open_brackets == 0 => return Some(at),
            _ => {}
        }
    }
}
