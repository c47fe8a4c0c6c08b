//! The dialect of Freeplane's proposed OpenDocument-style format.
//!
//! The proposal says what a node means by mapping it to `.mm`, so a node is read by translating
//! it. An edit is made to that translation, and `carry` then patches the node itself wherever the
//! edit made a difference. In this folder "old" means `.mm`, and "new" means the proposal.

mod branch;
mod carry;
mod comments;
mod connectors;
mod dialect;
mod encryption;
mod faults;
mod from_map;
mod losses;
mod mapping;
mod maps;
mod meta;
mod names;
mod new_node;
mod old_node;
pub mod package;
mod pairs;
mod placing;
mod registry;
mod restyle;
mod roles;
mod styles;
#[cfg(test)]
mod tests;
mod tidy;
mod to_map;
mod translator;
mod value;
mod xhtml;

pub use from_map::{empty, from_map};
pub use to_map::to_map;
pub use translator::Proposal;

use crate::xml::{Tag, local_name};
use names::{FREEPLANE_NAMESPACES, MIME_TYPE, Names};
use package::VERSION;

/// Whether this is the root of a single document or of a package's content.
pub fn is_root(root: &Tag, text: &str) -> bool {
    if !matches!(local_name(root.name), "document" | "document-content") {
        return false;
    }
    // A document with an empty body needs none of Freeplane's namespaces.
    let says_so = root.attributes().any(|found| [MIME_TYPE, VERSION].contains(&found.raw));
    Names::of(text).read(root.name).starts_with("office:")
        && (says_so || text.contains(FREEPLANE_NAMESPACES))
}
