//! Letters with and without their accents, whether those are part of the letter or follow it.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;
use unicode_normalization::char::decompose_canonical;

/// The accents that follow their letter.
const MARKS: RangeInclusive<char> = '\u{300}'..='\u{36F}';
/// Where Unicode has its accented Latin and Greek letters.
const BLOCKS: [RangeInclusive<char>; 3] =
    ['\u{C0}'..='\u{24F}', '\u{386}'..='\u{3CE}', '\u{1E00}'..='\u{1FFC}'];
/// Letters that Unicode does not take apart, and Russian's one optional accent.
const OTHERS: [(char, char); 11] = [
    ('ø', 'o'),
    ('Ø', 'O'),
    ('ł', 'l'),
    ('Ł', 'L'),
    ('đ', 'd'),
    ('Đ', 'D'),
    ('ħ', 'h'),
    ('Ħ', 'H'),
    ('ı', 'i'),
    ('ё', 'е'),
    ('Ё', 'Е'),
];

/// For each bare letter, its accented forms.
static ACCENTED: LazyLock<HashMap<char, String>> = LazyLock::new(|| {
    let mut accented = HashMap::<char, String>::new();
    let others = OTHERS.iter().map(|&(letter, _)| letter).filter(|&letter| !is_in_blocks(letter));
    for letter in BLOCKS.into_iter().flatten().chain(others) {
        if bare(letter) != letter {
            accented.entry(bare(letter)).or_default().push(letter);
        }
    }
    accented
});

fn is_in_blocks(letter: char) -> bool {
    BLOCKS.iter().any(|block| block.contains(&letter))
}

fn bare(letter: char) -> char {
    let mut first_part = None;
    if is_in_blocks(letter) && letter.is_alphabetic() {
        decompose_canonical(letter, |part| first_part = first_part.or(Some(part)));
    }
    let letter = first_part.unwrap_or(letter);
    OTHERS.iter().find(|&&(other, _)| other == letter).map_or(letter, |&(_, bare)| bare)
}

pub fn strip(text: &str) -> String {
    text.chars().filter(|letter| !MARKS.contains(letter)).map(bare).collect()
}

pub fn has_any(text: &str) -> bool {
    strip(text) != text
}

/// A regular expression for a bare letter with any accents or none.
pub fn any_form_of(letter: char) -> String {
    let accented = ACCENTED.get(&letter).map_or("", String::as_str);
    format!("(?:[{letter}{accented}][{}-{}]*)", MARKS.start(), MARKS.end())
}
