//! Keeping a branch's prefixes bound when it moves away from the element that declares them.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::xml::{NodeId, Place, namespaces, unescape};
use std::collections::{BTreeMap, BTreeSet};

/// The namespaces that are declared at some place, by prefix.
pub(super) type Namespaces = BTreeMap<String, String>;

impl Document {
    /// `None` is nowhere, where nothing is declared.
    pub(super) fn namespaces_at(&self, place: Option<Place>) -> Namespaces {
        let mut found = Namespaces::new();
        for place in std::iter::successors(place, |place| self.place(place.parent)) {
            if !self.own_contains(place.parent, "xmlns") {
                continue;
            }
            let own = self.own(place.parent);
            for declared in namespaces::declared_at_slot(&own, place.run as usize) {
                let uri = || unescape(declared.uri).into_owned();
                found.entry(declared.prefix.to_owned()).or_insert_with(uri);
            }
        }
        found
    }

    /// The prefixes that a branch uses without declaring them at its top.
    fn prefixes_needed_by(&self, top: NodeId) -> BTreeSet<String> {
        let mut needed = BTreeSet::new();
        for node in self.branch(top) {
            needed.extend(namespaces::free_prefixes(&self.own(node)).into_iter().map(Into::into));
        }
        needed
    }
}

impl Transaction<'_> {
    /// Declares on `top` what its branch needs of the namespaces `from`, and would not get at `to`.
    pub(super) fn take_namespaces_along(
        &mut self,
        top: NodeId,
        from: &Namespaces,
        to: Option<Place>,
    ) -> Result<(), Refusal> {
        let to = self.namespaces_at(to);
        let mut lost = from.clone();
        lost.retain(|prefix, uri| to.get(prefix) != Some(uri));
        if lost.is_empty() {
            return Ok(());
        }
        // There is no telling what the encrypted children of a locked node use.
        if !self.branch(top).any(|node| self.is_locked(node)) {
            let needed = self.prefixes_needed_by(top);
            lost.retain(|prefix, _| needed.contains(prefix));
        }
        let mut patch = self.patch(top);
        for (prefix, uri) in lost {
            let name = namespaces::declaring_attribute(&prefix);
            if patch.tag().attribute(&name).is_none() {
                patch.set(&name, &uri);
            }
        }
        self.rewrite(top, &patch.finish())
    }
}
