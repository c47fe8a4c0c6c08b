//! Plain text as HTML.

use super::inline::line_to_html;
use super::project::Markers;
use crate::xml::Spelling;

/// One `<p>` a line, in the form that every Freeplane shows as it was typed.
pub fn paragraphs(text: &str, spelling: &Spelling) -> Vec<String> {
    let paragraph = |line| format!("<p>{}</p>", line_to_html(line, Markers::Off, spelling));
    text.split('\n').map(paragraph).collect()
}

pub fn plain_to_html(text: &str, spelling: &Spelling) -> String {
    let mut lines = vec!["<html>".to_owned(), "<head></head>".into(), "<body>".into()];
    lines.extend(paragraphs(text, spelling));
    lines.extend(["</body>".into(), "</html>".into()]);
    lines.join(spelling.newline)
}
