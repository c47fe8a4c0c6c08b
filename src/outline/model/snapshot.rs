//! The text to save. Folds, the cursor and ciphertexts are not in the tree's markup, so they are
//! written into copies of it here. Every file is written from a snapshot, and so none can hold an
//! unlocked branch in clear.

use crate::outline::model::content::Edit;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::xml::{NodeId, Override, Patch, Snapshot};
use std::cmp::Reverse;
use std::collections::HashMap;

/// Markup that takes the place of a node's own.
type Overrides = HashMap<NodeId, Override>;

impl Document {
    /// If the file records where the cursor is, it is moved to `cursor`.
    pub fn snapshot(&self, cursor: Option<NodeId>) -> Result<Snapshot, Refusal> {
        let mut overrides = Overrides::new();
        for (node, edit) in self.fold_edits() {
            self.override_with(&mut overrides, node, &edit)?;
        }
        if let Some(cursor) = cursor {
            self.record_cursor_on_node(cursor, &mut overrides)?;
            self.record_cursor_on_document(cursor, &mut overrides);
        }
        self.seal_within(NodeId::DOCUMENT, &mut overrides)?;
        Ok(self.tree.snapshot(NodeId::DOCUMENT, &overrides, self.codec()))
    }

    /// For a file that marks the cursor's node as selected.
    fn record_cursor_on_node(
        &self,
        cursor: NodeId,
        overrides: &mut Overrides,
    ) -> Result<(), Refusal> {
        if self.selected.is_empty() {
            return Ok(());
        }
        if !self.selected.contains(&cursor) {
            for &node in &self.selected {
                self.override_with(overrides, node, &Edit::Selected(false))?;
            }
        }
        self.override_with(overrides, cursor, &Edit::Selected(true))
    }

    /// For a file that gives the ID of the cursor's node in one place.
    fn record_cursor_on_document(&self, cursor: NodeId, overrides: &mut Overrides) {
        if self.info().cursor.is_none() {
            return;
        }
        // The ID of a node inside an encrypted branch is not given away.
        let outermost_unlocked = self.lineage(cursor).filter(|&node| self.is_unlocked(node)).last();
        let Some(id) = self.brief(outermost_unlocked.unwrap_or(cursor)).id else { return };
        let mut document = self.patch(NodeId::DOCUMENT);
        self.dialect.set_cursor(&mut document, &id);
        overrides
            .insert(NodeId::DOCUMENT, Override { own: document.finish(), with_children: true });
    }

    fn override_with(
        &self,
        overrides: &mut Overrides,
        node: NodeId,
        edit: &Edit,
    ) -> Result<(), Refusal> {
        let mut patch = match overrides.remove(&node) {
            Some(earlier) => Patch::new(earlier.own, self.spelling(), &self.margin(node)),
            None => self.patch(node),
        };
        self.dialect.write(&mut patch, edit)?;
        let with_children = !matches!(edit, Edit::Ciphertext(_));
        overrides.insert(node, Override { own: patch.finish(), with_children });
        Ok(())
    }

    /// The markup of each child's whole branch.
    pub(in crate::outline) fn children_markup(
        &self,
        node: NodeId,
        overrides: &Overrides,
    ) -> Vec<String> {
        let markup = |child| self.tree.snapshot(child, overrides, self.codec()).texts().collect();
        self.children(node).map(markup).collect()
    }

    /// Overrides each unlocked node at or under `top` with its encrypted form, innermost first.
    fn seal_within(&self, top: NodeId, overrides: &mut Overrides) -> Result<(), Refusal> {
        let mut keys: Vec<_> =
            self.keys.iter().filter(|&(&node, _)| self.is_within(node, top)).collect();
        keys.sort_by_key(|&(&node, _)| Reverse(self.depth(node)));
        for (&node, key) in keys {
            let ciphertext = key.encrypt(self.children_markup(node, overrides))?;
            self.override_with(overrides, node, &Edit::Ciphertext(Some(ciphertext)))?;
        }
        Ok(())
    }

    /// The own markup of an unlocked node as it is stored.
    pub(in crate::outline) fn sealed_markup(&self, node: NodeId) -> Result<String, Refusal> {
        let mut overrides = Overrides::new();
        for (inner, edit) in self.fold_edits() {
            if self.is_within(inner, node) {
                self.override_with(&mut overrides, inner, &edit)?;
            }
        }
        self.seal_within(node, &mut overrides)?;
        Ok(match overrides.remove(&node) {
            Some(sealed) => sealed.own,
            None => self.own(node).into_owned(),
        })
    }
}
