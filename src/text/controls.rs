//! Keeps text from a file from acting on the terminal that shows it.

use std::borrow::Cow;

/// Whether a terminal would act on the character instead of showing it.
pub fn is_harmful(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The mark shown in place of a harmful character.
pub fn picture(c: char) -> char {
    match c {
        '\0'..='\x1F' => char::from_u32(0x2400 + u32::from(c)).unwrap_or('\u{FFFD}'),
        '\x7F' => '\u{2421}',
        _ if is_harmful(c) => '\u{FFFD}',
        _ => c,
    }
}

/// One line that is safe to send to a terminal.
pub fn escape_controls(text: &str) -> Cow<'_, str> {
    let is_printable_ascii = text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
    if is_printable_ascii || !text.contains(is_harmful) {
        return text.into();
    }
    text.chars().map(|c| if c == '\t' { ' ' } else { picture(c) }).collect()
}

/// JSON allows some characters raw that a terminal would act on; this escapes them too.
pub fn escape_json_controls(json: String) -> String {
    // In UTF-8, each of those characters starts with one of these bytes.
    let may_hold_one = memchr::memchr3(0x7F, 0xC2, 0xE2, json.as_bytes()).is_some();
    if !may_hold_one || !json.contains(is_harmful) {
        return json;
    }
    json.chars()
        .map(|c| if is_harmful(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_become_marks() {
        assert_eq!(escape_controls("a\x1b[2J\u{9b}\x07"), "a␛[2J\u{FFFD}␇");
    }
}
