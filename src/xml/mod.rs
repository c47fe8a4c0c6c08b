//! Tolerant, lossless XML, read by quick-xml. Nothing here knows what an outline is.

mod attribute;
mod element;
mod encoding;
mod escape;
mod lenient;
pub mod namespaces;
mod node;
mod order;
mod own_markup;
mod patch;
mod position;
mod repair;
mod reserved;
mod scan;
mod skip;
mod snapshot;
mod spelling;
mod syntax;
#[cfg(test)]
mod testing;
mod token;
mod tokenizer;
mod tree;

pub use attribute::XmlAttribute;
pub use element::{Element, Tag};
pub use encoding::Codec;
pub use escape::{entity_at, is_illegal, spelled_chars, unescape, unescape_text};
pub use node::{Markup, NodeId, NodeSet};
pub use patch::Patch;
pub use position::Position;
pub use repair::{LaterRoots, repair};
pub use reserved::{SLOT, strip_reserved};
pub use scan::{Damage, MAX_DEPTH, ScanError};
pub use snapshot::{Override, Piece, Snapshot};
pub use spelling::{Raw, Spelling};
pub use syntax::{is_space, local_name};
pub use token::{Kind, Token};
pub use tokenizer::Tokens;
pub use tree::{Place, Tree};
