//! Typing a list, such as a node's tags, as one text.

use std::collections::HashSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Comma,
    /// For a list in which an item itself holds a comma.
    LineBreak,
}

impl Separator {
    pub fn for_items(items: &[String]) -> Self {
        if items.iter().any(|item| item.contains(',')) { Self::LineBreak } else { Self::Comma }
    }

    pub fn join(self, items: &[String]) -> String {
        match self {
            Self::Comma => items.join(", "),
            Self::LineBreak => items.join("\n"),
        }
    }

    /// Each item once, with no spaces at its edges. A line break always ends an item.
    pub fn split(self, typed: &str) -> Vec<&str> {
        let ends_item = |c: char| c == '\n' || (c == ',' && self == Self::Comma);
        let items = typed.split(ends_item).map(str::trim);
        let mut seen = HashSet::new();
        items.filter(|&item| !item.is_empty() && seen.insert(item)).collect()
    }
}
