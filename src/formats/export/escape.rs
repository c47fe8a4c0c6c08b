//! Keeps a map's text and links from becoming markup or code in an export.

use crate::text;
use crate::xml::{Spelling, is_illegal};

pub const SAFE_SCHEMES: [&str; 6] = ["http", "https", "mailto", "ftp", "tel", "file"];

/// For XML and HTML, as content or between double quotes. A control character becomes a mark.
pub fn escape(text: &str) -> String {
    let visible = text.chars().map(|c| if matches!(c, '\n' | '\t') { c } else { text::picture(c) });
    let legal: String = visible.filter(|&c| !is_illegal(c)).collect();
    Spelling::default().attribute(&legal)
}

/// Whether a link only leads somewhere, and runs nothing.
pub fn is_safe_link(link: &str) -> bool {
    let start = link.split(['/', '?', '#']).next().unwrap_or_default();
    match start.split_once(':') {
        Some((scheme, _)) => SAFE_SCHEMES.iter().any(|safe| safe.eq_ignore_ascii_case(scheme)),
        None => true,
    }
}
