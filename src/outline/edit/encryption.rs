//! Unlocking and locking encrypted branches, and setting their passwords.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::Edit;
use crate::outline::model::dialect::{Cipher, Unsealed};
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::state::history::Op;
use crate::outline::model::state::keys::BranchKey;
use crate::progress::Progress;
use crate::xml::{NodeId, NodeSet, Tree};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

impl Document {
    /// For when words that were in clear are about to go under `parent`.
    pub(in crate::outline) fn note_clear_text_under(&mut self, parent: NodeId) {
        if self.has_secret_children(parent) {
            self.note_unsaved_secrets();
        }
    }

    /// For before an operation is applied, since undo and redo can encrypt too.
    pub(super) fn note_what_is_encrypted_by(&mut self, op: &Op) {
        match *op {
            Op::Key(node, Some(_)) if !self.is_unlocked(node) && self.has_children(node) => {
                self.note_unsaved_secrets();
            }
            Op::Place(node, Some(to))
                if !self.keys.is_empty() && self.is_attached(node) && !self.is_secret(node) =>
            {
                self.note_clear_text_under(to.parent);
            }
            _ => {}
        }
    }

    /// Shows a locked node's children. This is no change to the document.
    pub fn unlock(&mut self, node: NodeId, password: &str) -> Result<(), Refusal> {
        let ciphertext = match self.content(node).ciphertext {
            Some(ciphertext) if self.is_locked(node) => ciphertext,
            _ => return Err(Refusal::because("that node is not locked")),
        };
        let Unsealed { document, seal } = self.dialect.unseal(&ciphertext, password)?;
        let is_node = |name: &str| self.dialect.is_node(name);
        let decrypted =
            Tree::scan(Arc::new(document), is_node, &Progress::default()).map_err(|error| {
                Refusal::because(format!("the encrypted branch is damaged: {error}"))
            })?;
        for child in decrypted.children(NodeId::DOCUMENT) {
            let copy = self.graft(&decrypted, child)?;
            self.append_fresh(node, copy, 0);
        }
        self.find_clones(node);
        for inner in self.with_clashing_ids(self.branch(node).skip(1).collect()) {
            let mut patch = self.patch(inner);
            self.dialect.write(&mut patch, &Edit::Id(self.dialect.new_id()))?;
            let own = patch.finish();
            self.rewrite_without_undo(inner, &own)?;
        }
        let children = self.children_markup(node, &HashMap::new());
        self.keys.insert(node, Arc::new(BranchKey::decrypted(seal, children, ciphertext)));
        self.show_as(node, false);
        self.history.note_change();
        Ok(())
    }

    /// Those of some decrypted nodes whose ID a node outside them has too. A merge cannot see into
    /// ciphertext, so a conflict may bring back in clear a node that is also in there. Clones are
    /// left out, as they refer to each other by ID.
    fn with_clashing_ids(&self, decrypted: Vec<NodeId>) -> Vec<NodeId> {
        if decrypted.is_empty() {
            return decrypted;
        }
        let inside: NodeSet = decrypted.iter().copied().collect();
        let outside = self.all().filter(|&node| !inside.contains(node));
        let taken: HashSet<_> = outside.filter_map(|node| self.brief(node).id).collect();
        let clashes = |&node: &NodeId| {
            self.clones.of(node).is_none()
                && self.brief(node).id.is_some_and(|id| taken.contains(&id))
        };
        decrypted.into_iter().filter(clashes).collect()
    }

    /// Encrypts an unlocked node and forgets its key. Returns whether undo had to be forgotten
    /// too, because it would have led back inside.
    pub fn lock(&mut self, node: NodeId) -> Result<bool, Refusal> {
        let own = self.sealed_markup(node)?;
        let is_inside = |inner: NodeId| self.is_within(inner, node);
        let leads_inside = self.history.ops().any(|op| match op {
            Op::Markup(inner, _) => *inner != node && is_inside(*inner),
            Op::Place(inner, to) => {
                (*inner != node && is_inside(*inner)) || to.is_some_and(|to| is_inside(to.parent))
            }
            Op::Key(inner, _) => is_inside(*inner),
            Op::Entries(_) => false,
        });
        self.rewrite_without_undo(node, &own)?;
        self.keys.remove(&node);
        while let Some(child) = self.first_child(node) {
            self.tree.relocate(child, None);
        }
        if leads_inside {
            self.history.forget();
        }
        self.history.note_change();
        Ok(leads_inside)
    }

    fn rewrite_without_undo(&mut self, node: NodeId, own: &str) -> Result<(), Refusal> {
        let lead = self.lead(node).to_owned();
        let markup = self.tree.store(&lead, own).ok_or(Refusal::TooBig)?;
        self.tree.replace_markup(node, markup);
        Ok(())
    }
}

impl Transaction<'_> {
    /// Encrypts a node's children from now on, or changes the password of an unlocked node.
    pub fn set_password(
        &mut self,
        node: NodeId,
        password: &str,
        cipher: Cipher,
    ) -> Result<(), Refusal> {
        if self.is_locked(node) {
            return Err(Refusal::Locked);
        }
        let is_shared = |inner| {
            self.copies(inner).iter().any(|&copy| inner == node || !self.is_within(copy, node))
        };
        if self.branch(node).any(is_shared) {
            return Err(Refusal::because(
                "a branch that has clones outside it cannot be encrypted",
            ));
        }
        let key = BranchKey::new(self.dialect.new_seal(password, cipher)?);
        self.write(node, &self.unfolding())?;
        self.run(Op::Key(node, Some(Arc::new(key))));
        Ok(())
    }

    /// For a node in clear that a merge would put inside an encrypted branch: it goes just after it.
    pub(in crate::outline) fn attach_after_encrypted(
        &mut self,
        node: NodeId,
        encrypted: NodeId,
    ) -> Result<(), Refusal> {
        match self.parent(encrypted) {
            Some(parent) if !self.is_map_root(encrypted) => {
                self.attach(node, parent, Some(encrypted))
            }
            _ => Err(Refusal::because(
                "one side encrypted the whole map while the other changed it, which cannot be merged",
            )),
        }
    }

    /// For a node that may just have been given a ciphertext. Children beside that would hide it.
    pub(in crate::outline) fn move_out_clear_children(
        &mut self,
        node: NodeId,
    ) -> Result<(), Refusal> {
        if self.is_unlocked(node)
            || !self.has_children(node)
            || self.content(node).ciphertext.is_none()
        {
            return Ok(());
        }
        while let Some(child) = self.last_child(node) {
            self.attach_after_encrypted(child, node)?;
        }
        Ok(())
    }

    /// Gives new IDs to the nodes of unlocked branches whose IDs have come to be used in clear.
    pub(in crate::outline) fn renew_clashing_secret_ids(&mut self) -> Result<(), Refusal> {
        if self.keys.is_empty() {
            return Ok(());
        }
        for inner in
            self.with_clashing_ids(self.all().filter(|&node| self.is_secret(node)).collect())
        {
            self.write(inner, &Edit::Id(self.dialect.new_id()))?;
        }
        Ok(())
    }

    pub fn remove_password(&mut self, node: NodeId) -> Result<(), Refusal> {
        if !self.is_unlocked(node) {
            return Err(Refusal::because("unlock an encrypted node first"));
        }
        self.run(Op::Key(node, None));
        let mut patch = self.patch(node);
        patch.add_slot();
        self.dialect.write(&mut patch, &Edit::Ciphertext(None))?;
        self.rewrite(node, &patch.finish())
    }
}
