//! Small jobs on plain text: decoding it, its line ends, and counting in words.

use super::controls::escape_controls;
use crate::xml::{Codec, strip_reserved};

/// The lines that hold anything, joined by spaces and safe to send to a terminal.
pub fn one_line(text: &str) -> String {
    let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    escape_controls(&lines.join(" ")).into_owned()
}

/// With every CRLF and lone CR as a line feed.
pub fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The text of a plain file in any encoding, with line feeds for its line ends.
pub fn decode(bytes: Vec<u8>) -> String {
    let (text, _) = Codec::decode(bytes);
    unix_lines(&strip_reserved(text.trim_start_matches('\u{FEFF}')))
}

/// "1 node", "2 nodes".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
