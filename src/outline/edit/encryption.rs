//! Unlocking and locking encrypted branches, and setting their passwords.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::Edit;
use crate::outline::model::dialect::{Cipher, Unsealed};
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::state::history::Op;
use crate::outline::model::state::keys::BranchKey;
use crate::progress::Progress;
use crate::xml::{NodeId, Tree};
use std::collections::HashMap;
use std::sync::Arc;

impl Document {
    /// For when words that were in clear are about to go under `parent`.
    pub(in crate::outline) fn note_clear_text_under(&mut self, parent: NodeId) {
        self.has_new_secrets |= self.is_unlocked(parent) || self.is_secret(parent);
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
        let children = self.children_markup(node, &HashMap::new());
        self.keys.insert(node, Arc::new(BranchKey::decrypted(seal, children, ciphertext)));
        self.find_clones(node);
        self.show_as(node, false);
        self.history.note_change();
        Ok(())
    }

    /// Encrypts an unlocked node and forgets its key. Returns whether undo had to be forgotten
    /// too, because it would have led back inside.
    pub fn lock(&mut self, node: NodeId) -> Result<bool, Refusal> {
        let own = self.sealed_markup(node)?;
        let lead = self.lead(node).to_owned();
        let is_inside = |inner: NodeId| self.is_within(inner, node);
        let leads_inside = self.history.ops().any(|op| match op {
            Op::Markup(inner, _) => *inner != node && is_inside(*inner),
            Op::Place(inner, to) => {
                (*inner != node && is_inside(*inner)) || to.is_some_and(|to| is_inside(to.parent))
            }
            Op::Key(inner, _) => is_inside(*inner),
            Op::Entries(_) => false,
        });
        let markup = self.tree.store(&lead, &own).ok_or(Refusal::TooBig)?;
        self.tree.replace_markup(node, markup);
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
        self.document.has_new_secrets |= !self.is_unlocked(node);
        self.write(node, &self.unfolding())?;
        self.run(Op::Key(node, Some(Arc::new(key))));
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
