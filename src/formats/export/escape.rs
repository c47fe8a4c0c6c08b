//! Keeps a map's text from becoming markup in an export.

use crate::text;
use crate::xml::{Spelling, is_illegal};

/// For XML and HTML, as content or between double quotes. A control character becomes a mark.
pub fn escape(text: &str) -> String {
    Spelling::default().attribute(&visible(text))
}

/// With line feeds for its line ends, and a mark for each control character but those and tabs.
pub fn visible(text: &str) -> String {
    let mark = |c| if matches!(c, '\n' | '\t') { c } else { text::picture(c) };
    text::unix_lines(text).chars().map(mark).filter(|&c| !is_illegal(c)).collect()
}
