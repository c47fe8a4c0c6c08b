//! What the outline asks of a format: how its fields map to XML, and what it can hold.

use crate::outline::{Brief, Content, Edit, Feature, MapInfo};
use crate::xml::{Element, Patch, Spelling};
use std::sync::Arc;

/// Why a change was not made. Each message is one line for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("{format} cannot hold {}", format!("{feature:?}").to_lowercase())]
    Unsupported { format: &'static str, feature: Feature },
    #[error("{0}")]
    Invalid(String),
    #[error("XML cannot hold the control character U+{:04X}", u32::from(*.0))]
    IllegalCharacter(char),
    #[error("a map has one root: it cannot be cut, moved or given siblings")]
    SingleRoot,
    #[error("that node is encrypted, and locked")]
    Locked,
    #[error("wrong password")]
    WrongPassword,
    #[error("a node cannot go inside itself or its own clone")]
    IntoItself,
    #[error("nodes cannot nest deeper than 1,000 levels")]
    TooDeep,
    #[error("the document has grown too large; save it and open it again")]
    TooBig,
}

impl Refusal {
    pub fn because(reason: impl Into<String>) -> Self {
        Self::Invalid(reason.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Roots {
    One,
    /// Each top-level node is the root of a map of its own.
    OnePerMap,
    Any,
}

pub struct Abilities {
    /// The format's name in JSON and on the command line.
    pub key: &'static str,
    /// The format's name in messages.
    pub title: &'static str,
    pub roots: Roots,
    /// Whether it has every [`Feature`], or none.
    pub is_rich: bool,
    /// Whether a node has exactly one icon, known by its number.
    pub numbered_icon: bool,
    /// The only attributes there are, each with its values (the default first) if they are few.
    pub fixed_attributes: &'static [(&'static str, &'static [&'static str])],
    /// Whether a node that does not say is folded.
    pub folded_by_default: bool,
    pub clues: Clues,
}

/// Text that a node's markup must hold to be of a kind, so that a file can be sifted unparsed.
#[derive(Default)]
pub struct Clues {
    pub clone: &'static [&'static str],
    pub summary: &'static [&'static str],
    pub pointer: &'static [&'static str],
    pub selected: &'static [&'static str],
    pub locked: &'static [&'static str],
}

/// Where in a text the clues are.
pub struct Sightings {
    pub(in crate::outline) has_clones: bool,
    pub(in crate::outline) has_summaries: bool,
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
            has_summaries: find(self.summary).next().is_some(),
            pointers: find(self.pointer).collect(),
            selected: find(self.selected).collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cipher {
    Aes,
    Des,
    TripleDes,
}

/// The key to an unlocked branch.
pub trait Seal: Send + Sync {
    fn cipher(&self) -> Cipher;
    /// Encrypts the markup of a node's children.
    fn seal(&self, children: &[String]) -> Result<String, Refusal>;
}

pub struct Unsealed {
    /// A document whose top-level nodes are the children.
    pub document: String,
    pub seal: Arc<dyn Seal>,
}

/// An attribute, child element or stretch of text of a node.
pub enum Part<'a> {
    Attribute(&'a str),
    Element(&'a Element<'a>),
    Text,
}

/// How a merge treats a part that both sides changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Merging {
    /// With the other parts of this name it is one value: a conflict.
    Field(&'static str),
    /// Its own attributes and children are merged in turn.
    Inside,
    /// A set of lines.
    Lines,
    /// A fold, a time or the like: never a conflict.
    Volatile,
}

/// Markup is always a node's own markup, as [`crate::xml::Tree`] gives it.
pub trait Dialect: Send + Sync {
    fn abilities(&self) -> &'static Abilities;
    fn is_node(&self, element_name: &str) -> bool;
    /// Reads no further than the start tag.
    fn brief(&self, markup: &str) -> Brief;
    fn read(&self, markup: &str) -> Content;
    fn write(&self, node: &mut Patch, edit: &Edit) -> Result<(), Refusal>;
    /// A node with no text, in the manner of its neighbour.
    fn new_node(&self, neighbour: Option<&str>, spelling: &Spelling) -> String;
    fn new_id(&self) -> String;
    /// Makes room in the document's own markup for one more top-level node, after the others.
    fn make_room(&self, document: &mut Patch) -> Result<(), Refusal>;
    fn merging(&self, part: &Part) -> Merging;

    /// Removes from the document's own markup what held the top-level node in slot `run`.
    fn release_room(&self, _document: &mut Patch, _run: usize) {}

    /// Adds to the document's own markup whatever `node` refers to and it lacks.
    fn declare(&self, _document: &mut Patch, _node: &str) {}

    /// Whether [`Self::declare`] ever does anything.
    fn has_declarations(&self) -> bool {
        false
    }

    /// Gives a clone stub the content of `holder`.
    fn inherit(&self, _stub: &mut Patch, _holder: &str) {}

    fn map_info(&self, _document: &str, _root: &str) -> MapInfo {
        MapInfo::default()
    }

    /// Records the cursor's node in the document's own markup, if that has a place for it.
    fn set_cursor(&self, _document: &mut Patch, _id: &str) {}

    /// Values of a node that are outside the format.
    fn faults(&self, _markup: &str) -> Vec<String> {
        Vec::new()
    }

    fn unseal(&self, _ciphertext: &str, _password: &str) -> Result<Unsealed, Refusal> {
        Err(Refusal::because("this format's cipher is unpublished, so the node cannot be unlocked"))
    }

    fn new_seal(&self, _password: &str, _cipher: Cipher) -> Result<Arc<dyn Seal>, Refusal> {
        Err(Refusal::Unsupported { format: self.abilities().title, feature: Feature::Encryption })
    }
}
