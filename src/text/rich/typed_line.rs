//! Reads the block marker that a typed line starts with: `# `, `- ` or `1. `.

use super::page::LineKind;
use super::project::Markers;

/// Lists are written by recursion, so they may not nest without end.
const DEEPEST_LEVEL: usize = 32;

pub struct TypedLine<'a> {
    pub kind: LineKind,
    /// How many lists it is in, by its indentation.
    pub level: usize,
    /// What follows the marker.
    pub text: &'a str,
}

impl<'a> TypedLine<'a> {
    pub fn read(line: &'a str, markers: Markers) -> Self {
        let paragraph = Self { kind: LineKind::Paragraph, level: 0, text: line };
        match markers {
            Markers::On => Self::read_marked(line).unwrap_or(paragraph),
            Markers::Off => paragraph,
        }
    }

    fn read_marked(line: &'a str) -> Option<Self> {
        let unindented = line.trim_start_matches(' ');
        let (marker, text) = unindented.split_once(' ')?;
        if line.starts_with('#') && "######".contains(marker) {
            return Some(Self { kind: LineKind::Heading(marker.len()), level: 0, text });
        }
        let number = match marker {
            "-" | "*" => None,
            // `parse` would accept the sign.
            _ if marker.starts_with('+') => return None,
            // A larger number, such as a year, starts a sentence and not an item.
            _ => Some(marker.strip_suffix('.')?.parse::<u8>().ok()?.into()),
        };
        let indent = line.len() - unindented.len();
        Some(Self {
            kind: LineKind::ListItem { number },
            level: DEEPEST_LEVEL.min(indent / 2 + 1),
            text,
        })
    }

    /// The name of the element that holds such a line.
    pub fn tag(&self) -> String {
        match self.kind {
            LineKind::Heading(level) => format!("h{level}"),
            LineKind::ListItem { .. } => "li".into(),
            _ => "p".into(),
        }
    }
}
