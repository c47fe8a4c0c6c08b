//! The facts that a format states about itself. Code outside `formats` asks these, and never
//! which format it has.

use crate::outline::model::feature::Feature;

/// To learn whether a node can have something, ask [`Self::holds`], or `Document::can_hold` for
/// an error to show the user. The other members are habits of a format that are not features.
pub struct Abilities {
    /// The format's name in JSON and on the command line.
    pub key: &'static str,
    /// The format's name in messages.
    pub title: &'static str,
    pub roots: Roots,
    pub features: &'static [Feature],
    /// The icon that stands for none, in a format where every node must have one.
    pub placeholder_icon: Option<&'static str>,
    /// The only attributes there are, in a format without [`Feature::Attributes`].
    pub fixed_attributes: &'static [FixedAttribute],
    /// Whether a locked node's note is encrypted with its children, and so cannot be edited.
    pub encrypts_note: bool,
    /// Whether a node that does not say is folded.
    pub folded_by_default: bool,
    /// Whether some node must state its fold, because other programs fold everything otherwise.
    pub must_state_a_fold: bool,
    pub clues: Clues,
    pub names: MarkupNames,
}

impl Abilities {
    pub fn holds(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }
}

pub struct FixedAttribute {
    pub name: &'static str,
    /// The default first. An attribute with no choices is the number of the node's icon.
    pub choices: &'static [&'static str],
}

/// How many top-level nodes a file can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Roots {
    One,
    /// Each top-level node is the root of a map of its own.
    OnePerMap,
    Any,
}

/// Names in a format's markup that code working on raw XML has to know. They have no prefix.
pub struct MarkupNames {
    /// The program whose markup it is, for messages about what that program does with a file.
    pub program: &'static str,
    /// Attributes that hold a node's ID, which is no part of what the node says.
    pub ids: &'static [&'static str],
    /// Attributes that tell one element from others of its name: in lower case, and best first.
    pub identifying: &'static [&'static str],
    /// Elements in which white space counts.
    pub verbatim: &'static [&'static str],
    /// Elements that would damage the file if a user wrote them in HTML text. In lower case.
    pub structural: &'static [&'static str],
}

/// Text that a node's markup must hold to be of a kind, so that most nodes can be passed over
/// without being decoded. An empty list means that the format has no such nodes.
pub struct Clues {
    pub clone: &'static [&'static str],
    pub summary: &'static [&'static str],
    /// Of a connector, or a link to another node.
    pub pointer: &'static [&'static str],
    pub selected: &'static [&'static str],
    pub locked: &'static [&'static str],
    pub always_unfolded: &'static [&'static str],
    pub tick: &'static [&'static str],
    pub attribute: &'static [&'static str],
    pub tag: &'static [&'static str],
}

/// Where in a text the clues are.
pub struct Sightings {
    pub(in crate::outline) has_clones: bool,
    pub(in crate::outline) summaries: Vec<usize>,
    pub(in crate::outline) pointers: Vec<usize>,
    pub(in crate::outline) selected: Vec<usize>,
}

impl Clues {
    pub fn look_in(&self, text: &str) -> Sightings {
        let find = |needles: &'static [&str]| {
            needles.iter().flat_map(|needle| memchr::memmem::find_iter(text.as_bytes(), needle))
        };
        Sightings {
            has_clones: find(self.clone).next().is_some(),
            summaries: find(self.summary).collect(),
            pointers: find(self.pointer).collect(),
            selected: find(self.selected).collect(),
        }
    }
}

pub(in crate::outline) fn has_clue(markup: &str, clues: &[&str]) -> bool {
    clues.iter().any(|clue| markup.contains(clue))
}
