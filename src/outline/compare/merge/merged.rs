//! What a merge brought in.

use crate::text;

/// Counts of nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Merged {
    pub added: usize,
    pub edited: usize,
    pub moved: usize,
    pub removed: usize,
    pub conflicts: usize,
}

impl Merged {
    /// As in "2 nodes added, 1 edited".
    pub fn summary(&self) -> String {
        let counts = [
            (self.added, "added"),
            (self.edited, "edited"),
            (self.moved, "moved"),
            (self.removed, "removed"),
            (self.conflicts, "in conflict"),
        ];
        let mut parts = Vec::new();
        for (count, verb) in counts {
            if count > 0 {
                let number =
                    if parts.is_empty() { text::count(count, "node") } else { count.to_string() };
                parts.push(format!("{number} {verb}"));
            }
        }
        if parts.is_empty() { "no change to any node".into() } else { parts.join(", ") }
    }
}
