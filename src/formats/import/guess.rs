//! Which importer reads a text that has no file name to go by: pasted, or on standard input.

use super::importer::Import;
use super::indented::indent_width;
use super::markdown::has_front_matter;
use crate::formats::notation::text_lines::{after_bar, after_bullet};

const MARKDOWN_TAB_WIDTH: usize = 4;
/// This far beyond the words above it, an item would be code.
const CODE_INDENT: usize = 4;

impl Import {
    pub fn guess_text(text: &str) -> Self {
        let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).collect();
        let is_markdown = lines.iter().any(|line| is_heading(line.trim_start()))
            || has_front_matter(text)
            || (is_markdown_list(&lines) && !has_loose_line(text));
        if is_markdown { Self::MARKDOWN } else { Self::TEXT }
    }
}

fn is_heading(line: &str) -> bool {
    line.starts_with('#') && line.trim_start_matches('#').starts_with(' ')
}

struct BulletLine {
    indent: usize,
    marker_width: usize,
}

impl BulletLine {
    fn of(line: &str) -> Option<Self> {
        let marked = line.trim_start();
        // Indented text has this bullet, and Markdown does not.
        if marked.starts_with('•') {
            return None;
        }
        let words = after_bullet(marked)?;
        let indent = indent_width(line, MARKDOWN_TAB_WIDTH);
        Some(Self { indent, marker_width: (marked.len() - words.len()).max(2) })
    }

    /// Markdown does not nest an item that is indented less than the words above it, or far more.
    fn nests_as_it_looks(&self, above: &Self) -> bool {
        let step = self.indent.saturating_sub(above.indent);
        step == 0 || (above.marker_width..above.marker_width + CODE_INDENT).contains(&step)
    }
}

fn is_markdown_list(lines: &[&str]) -> bool {
    let items: Vec<_> = lines.iter().filter_map(|line| BulletLine::of(line)).collect();
    // A row of a table starts with a bar too, but also ends in one.
    let is_field_line =
        |line: &&str| after_bar(line.trim()).is_some() && !line.trim().ends_with(" |");
    lines.first().is_some_and(|line| BulletLine::of(line).is_some())
        && items.windows(2).all(|pair| pair[1].nests_as_it_looks(&pair[0]))
        && !lines.iter().any(is_field_line)
}

/// Markdown would join an unindented line with no bullet to the item just above it.
fn has_loose_line(text: &str) -> bool {
    let is_loose = |line: &str| {
        line.starts_with(|c: char| !c.is_whitespace()) && BulletLine::of(line).is_none()
    };
    text.lines()
        .zip(text.lines().skip(1))
        .any(|(above, line)| BulletLine::of(above).is_some() && is_loose(line))
}
