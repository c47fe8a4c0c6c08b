//! The dialect of Freeplane's proposed OpenDocument-style format.
//!
//! A node is read by translating it to `.mm`. It is edited by editing that translation,
//! translating back, and carrying over only the parts that the edit changed. In this folder "old"
//! means `.mm`, and "new" means the proposal.

mod dialect;
mod document;
mod encryption;
mod mapping;
pub mod meta;
mod names;
mod node;
pub mod package;
mod styles;
mod tidy;
mod translator;
mod xhtml;

pub use document::{empty, from_map, report_package, to_map};
pub use names::KEY;
pub use translator::Proposal;

use crate::xml::{Tag, local_name};
use names::Names;

/// Whether this is the root of a single document or of a package's content.
pub fn is_root(root: &Tag, text: &str) -> bool {
    matches!(local_name(root.name), "document" | "document-content")
        && Names::of(text).name_of(root).starts_with("office:")
        && text.contains("http://freeplane.org/formats/2010/")
}
