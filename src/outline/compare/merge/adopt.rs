//! Reading and replacing all that a node says, even if it is a clone or an unlocked branch.

use crate::outline::compare::merge::markup::differing_parts;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::Edit;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::state::history::Op;
use crate::xml::{NodeId, Patch};

impl Document {
    /// A node's markup as the file would hold it if it were no clone.
    pub(super) fn stored_markup(&self, node: NodeId) -> Result<String, Refusal> {
        if self.is_unlocked(node) {
            self.sealed_markup(node)
        } else if self.holder(node) != node {
            self.standalone_markup(node)
        } else {
            Ok(self.own(node).into_owned())
        }
    }
}

impl Transaction<'_> {
    /// Makes a node say what `markup` does.
    pub(super) fn adopt(&mut self, node: NodeId, markup: &str) -> Result<(), Refusal> {
        if self.is_unlocked(node) {
            self.lock_if_ciphertext_differs(node, markup)?;
        }
        if self.holder(node) == node {
            self.rewrite(node, markup)
        } else {
            self.adopt_in_clone(node, markup)
        }
    }

    /// The decrypted children belong to the old ciphertext, and would overwrite the new at a save.
    fn lock_if_ciphertext_differs(&mut self, node: NodeId, markup: &str) -> Result<(), Refusal> {
        let current = self.dialect.read(&self.sealed_markup(node)?).ciphertext;
        if self.dialect.read(markup).ciphertext != current {
            while let Some(child) = self.first_child(node) {
                self.relocate(child, None);
            }
            self.run(Op::Key(node, None));
        }
        Ok(())
    }

    /// The shared fields go to the copy that holds them, and the rest to this one.
    fn adopt_in_clone(&mut self, clone: NodeId, markup: &str) -> Result<(), Refusal> {
        let holder = self.holder(clone);
        let mut shared = self.patch(holder);
        if differing_parts(&*self.dialect, &self.standalone_markup(clone)?, markup).is_some() {
            self.dialect.inherit(&mut shared, markup);
        }
        let shared = shared.finish();

        let mut stub = Patch::new(markup, self.spelling(), &self.margin(clone));
        self.dialect.write(&mut stub, &Edit::CloneOf(self.brief(clone).clone_of))?;
        let stub = stub.finish();

        self.rewrite(holder, &shared)?;
        self.rewrite(clone, &stub)
    }
}
