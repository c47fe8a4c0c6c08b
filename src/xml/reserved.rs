//! The characters from U+10FE00 up, which foldmap keeps for itself inside decoded text.
//!
//! A character that would not encode back to the bytes it came from (a stray byte, a second
//! spelling in Shift-JIS) is followed in the text by one *byte character* for each of those
//! bytes. Encoding writes the bytes in its place, and readers drop the reserved characters.

use std::borrow::Cow;

/// Stands for a run of child nodes. It is reserved, so no decoded file holds it.
pub const SLOT: char = '\u{10FEFF}';

const FIRST_RESERVED: char = '\u{10FE00}';
const FIRST_BYTE_CHAR: u32 = 0x10FF00;
/// The first byte of every reserved character in UTF-8.
const RESERVED_LEAD: u8 = 0xF4;

pub fn is_reserved(c: char) -> bool {
    c >= FIRST_RESERVED
}

pub fn is_byte_char(c: char) -> bool {
    u32::from(c) >= FIRST_BYTE_CHAR
}

/// A quick test, which also passes some text that holds none.
pub fn may_hold_reserved(text: &str) -> bool {
    memchr::memchr(RESERVED_LEAD, text.as_bytes()).is_some()
}

pub fn strip_reserved(text: &str) -> Cow<'_, str> {
    if may_hold_reserved(text) { text.replace(is_reserved, "").into() } else { text.into() }
}

/// Appends a character that is shown as `stand_in` and written back as `bytes`.
pub fn push_with_bytes(out: &mut String, stand_in: char, bytes: &[u8]) {
    out.push(stand_in);
    out.extend(bytes.iter().filter_map(|&byte| char::from_u32(FIRST_BYTE_CHAR + u32::from(byte))));
}
