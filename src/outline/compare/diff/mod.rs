//! What happened between two documents, in a user's terms.
//!
//! Changes to the file as a whole come first, then the nodes of the new document in its order,
//! then the removed nodes in the old order.

mod aspect;
mod comparer;
mod difference;
mod lines;

pub use comparer::Options;
pub use difference::{Difference, DifferenceKind};
pub use lines::{ADDED, REMOVED, lines};

use crate::outline::compare::diff::comparer::Comparer;
use crate::outline::compare::diff::difference::ValueChange;
use crate::outline::compare::matching::Matching;
use crate::outline::find::address::{self, Positions};
use crate::outline::model::document::Document;
use crate::xml::NodeId;

pub fn diff(old: &Document, new: &Document, options: Options) -> Vec<Difference> {
    let matching = Matching::of(old, new);
    let reordered = matching.reordered(old, new);
    let comparer = Comparer::new(old, new, options);
    let mut differences = Vec::new();

    let file_changes = comparer.file_changes();
    if !file_changes.is_empty() {
        differences.push(Difference::in_whole_file(file_changes));
    }

    let mut in_new = Locator::new(new);
    for node in new.stored_nodes() {
        let Some(old_node) = matching.old_of(node) else {
            differences.push(in_new.difference(node, DifferenceKind::Added, comparer.added(node)));
            continue;
        };
        let fields = comparer.node_changes(old_node, node);
        if matching.is_reparented(old, new, node) {
            let moved = in_new.difference(node, DifferenceKind::Moved, fields);
            differences.push(Difference { from: Some(address::path(old, old_node)), ..moved });
        } else if reordered.contains(node) {
            differences.push(in_new.difference(node, DifferenceKind::Reordered, fields));
        } else if !fields.is_empty() {
            differences.push(in_new.difference(node, DifferenceKind::Changed, fields));
        }
    }

    let mut in_old = Locator::new(old);
    for node in old.stored_nodes() {
        if matching.new_of(node).is_none() {
            let fields = comparer.removed(node);
            differences.push(in_old.difference(node, DifferenceKind::Removed, fields));
        }
    }
    differences
}

/// Says where in one document each difference is.
struct Locator<'a> {
    document: &'a Document,
    positions: Positions,
}

impl<'a> Locator<'a> {
    fn new(document: &'a Document) -> Self {
        Self { document, positions: Positions::default() }
    }

    fn difference(
        &mut self,
        node: NodeId,
        kind: DifferenceKind,
        fields: Vec<ValueChange>,
    ) -> Difference {
        Difference {
            kind,
            node: self.positions.of(self.document, node),
            id: self.document.brief(node).id,
            path: address::path(self.document, node),
            from: None,
            fields,
        }
    }
}
