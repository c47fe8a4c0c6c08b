//! What depends on the version of the program that wrote a map.

use crate::outline::Side;
use crate::xml::Tag;

/// The format version as numbers; FreeMind's count as older than any Freeplane's.
fn version(text: &str) -> Vec<u32> {
    let version = Tag::first(text).get("version").unwrap_or_default();
    let numbers = version.strip_prefix("freeplane ").unwrap_or_default().split('.');
    numbers.map_while(|number| number.parse().ok()).collect()
}

/// Whether the program that wrote the map may read it in the platform's code page.
pub fn predates_utf8(text: &str) -> bool {
    version(text) < vec![1, 8]
}

/// The words for the two sides of a map.
#[derive(Clone, Copy, Default)]
pub enum SideNames {
    #[default]
    LeftAndRight,
    /// From Freeplane 1.11, whose maps can also grow upwards and downwards.
    TopOrLeft,
}

impl SideNames {
    /// Only this many bytes are searched for a node that has a side.
    const SAMPLE: usize = 1 << 18;

    /// The words that the map already uses, or else those of its version.
    pub fn of_map(text: &str) -> Self {
        let sample = &text.as_bytes()[..text.len().min(Self::SAMPLE)];
        let mut node_starts = memchr::memmem::find_iter(sample, "<node ");
        let is_new = match node_starts.find_map(|at| Tag::first(&text[at..]).get("POSITION")) {
            Some(side) => side.contains("_or_"),
            None => version(text) >= vec![1, 11],
        };
        if is_new { Self::TopOrLeft } else { Self::LeftAndRight }
    }

    pub fn name(self, side: Side) -> &'static str {
        match (self, side) {
            (Self::LeftAndRight, Side::Left) => "left",
            (Self::LeftAndRight, Side::Right) => "right",
            (Self::TopOrLeft, Side::Left) => "top_or_left",
            (Self::TopOrLeft, Side::Right) => "bottom_or_right",
        }
    }
}
