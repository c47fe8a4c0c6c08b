//! Emoji as icons. Freeplane names them as the files of Twemoji 12.1 are named: by their code
//! points, with U+FE0F only in a sequence that is joined by U+200D. So `⚠️` is `emoji-26A0`, and
//! `🤷‍♂️` is `emoji-1F937-200D-2642-FE0F`.

use crate::text;
use unicode_segmentation::UnicodeSegmentation;

pub const PREFIX: &str = "emoji-";
const KNOWN: &str = include_str!("../../../assets/emoji.txt");

const JOINER: char = '\u{200D}';
/// Asks for the picture of a character that is also ordinary text.
const SELECTOR: char = '\u{FE0F}';
const KEYCAP: char = '\u{20E3}';
/// The characters that have the selector in a joined sequence, unless a skin tone follows.
const SELECTED: &str = "♀♂⚕⚖✈❤☠⛹🏋🏌🕵🏳";
/// The joined sequences that are not about people.
const OTHER_SEQUENCES: [[char; 2]; 4] = [['🏳', '🌈'], ['🏴', '☠'], ['👁', '🗨'], ['🐕', '🦺']];

/// Whether the text is one picture, and not a word or a sign of ASCII.
pub fn is_emoji(text: &str) -> bool {
    let is_word = text.chars().all(char::is_alphanumeric) && !text.chars().all(is_known_char);
    text.graphemes(true).count() == 1 && !text.is_ascii() && !is_word
}

pub fn name(emoji: &str) -> String {
    let is_joined = emoji.contains(JOINER);
    let mut codes = Vec::new();
    let mut chars = emoji.chars().filter(|&c| c != SELECTOR).peekable();
    while let Some(c) = chars.next() {
        codes.push(c);
        let has_skin_tone = chars.peek().is_some_and(|next| ('🏻'..='🏿').contains(next));
        if is_joined && SELECTED.contains(c) && !has_skin_tone {
            codes.push(SELECTOR);
        }
    }
    let codes: Vec<_> = codes.into_iter().map(|c| format!("{:04X}", u32::from(c))).collect();
    format!("{PREFIX}{}", codes.join("-"))
}

/// The emoji of such a name, in any letter case, if it is safe to print.
pub fn from_name(name: &str) -> Option<String> {
    let (prefix, codes) = name.split_at_checked(PREFIX.len())?;
    let decode = |code| {
        let c = char::from_u32(u32::from_str_radix(code, 16).ok()?)?;
        (!text::is_harmful(c)).then_some(c)
    };
    if prefix.eq_ignore_ascii_case(PREFIX) { codes.split('-').map(decode).collect() } else { None }
}

/// Whether Freeplane has a picture for it. Flags and people are not checked one by one.
pub fn is_known(emoji: &str) -> bool {
    let is_mark = |c: &char| matches!(*c, JOINER | SELECTOR | '\u{E0020}'..='\u{E007F}');
    let parts: Vec<_> = emoji.chars().filter(|c| !is_mark(c)).collect();
    let is_in_set = match parts[..] {
        ['0'..='9' | '#' | '*', KEYCAP] => return true,
        _ if !emoji.contains(JOINER) => emoji.graphemes(true).count() == 1,
        ['👨' | '👩' | '🧑', ..] | [.., '♀' | '♂'] => true,
        [first, second] => OTHER_SEQUENCES.contains(&[first, second]),
        _ => false,
    };
    is_in_set && !parts.is_empty() && parts.into_iter().all(is_known_char)
}

fn is_known_char(c: char) -> bool {
    let code = |hex| u32::from_str_radix(hex, 16).unwrap_or_default();
    let lines = KNOWN.lines().filter(|line| !line.starts_with('#'));
    lines.flat_map(str::split_whitespace).any(|range| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        (code(first)..=code(last)).contains(&u32::from(c))
    })
}
