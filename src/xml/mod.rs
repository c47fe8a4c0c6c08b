//! Tolerant, lossless XML. Nothing here knows what an outline is.

mod element;
mod encoding;
mod escape;
mod patch;
mod repair;
mod scan;
mod snapshot;
mod token;
mod tree;

pub use element::{Attribute, Element, Tag};
pub use encoding::{Codec, is_reserved, strip_reserved};
pub use escape::{Raw, Spelling, entity_at, is_illegal, spelled_chars, unescape, unescape_text};
pub use patch::Patch;
pub use repair::repair;
pub use scan::{Damage, MAX_DEPTH, Position, ScanError};
pub use snapshot::{Override, Piece, Snapshot};
pub use token::{Kind, Token, Tokens};
pub use tree::{Markup, NodeId, NodeSet, Place, SLOT, Tree};

/// XML white space only: a no-break space is content.
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\r' | '\n')
}

/// A name without its namespace prefix.
pub fn local_name(name: &str) -> &str {
    name.rsplit_once(':').map_or(name, |(_, local)| local)
}
