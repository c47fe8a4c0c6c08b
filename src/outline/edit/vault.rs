//! Encrypted branches. An unlocked branch is ordinary nodes in memory, and ciphertext in every
//! snapshot, so nothing that writes a file can see it in clear.

use crate::outline::edit::history::Op;
use crate::outline::*;
use crate::progress::Progress;
use crate::xml::{Override, Tree};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

pub(in crate::outline) struct Key {
    seal: Arc<dyn Seal>,
    /// Children's markup with its ciphertext: first as read, then as last sealed.
    sealed: Mutex<Vec<(Vec<String>, String)>>,
}

impl Key {
    fn ciphertext(&self, children: Vec<String>) -> Result<String, Refusal> {
        let mut sealed = self.sealed.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, ciphertext)) = sealed.iter().find(|(known, _)| *known == children) {
            return Ok(ciphertext.clone());
        }
        let ciphertext = self.seal.seal(&children)?;
        sealed.truncate(1);
        sealed.push((children, ciphertext.clone()));
        Ok(ciphertext)
    }
}

impl Document {
    pub fn is_unlocked(&self, node: NodeId) -> bool {
        !self.keys.is_empty() && self.keys.contains_key(&node)
    }

    pub fn is_locked(&self, node: NodeId) -> bool {
        let may_be =
            || self.abilities().clues.locked.iter().any(|clue| self.head(node).contains(clue));
        !self.has_children(node)
            && may_be()
            && !self.is_unlocked(node)
            && self.content(node).ciphertext.is_some()
    }

    /// Whether the node's words are stored encrypted.
    pub fn is_secret(&self, node: NodeId) -> bool {
        self.ancestors(node).any(|node| self.is_unlocked(node))
    }

    pub fn cipher(&self, node: NodeId) -> Option<Cipher> {
        self.keys.get(&node).map(|key| key.seal.cipher())
    }

    /// Whether what was once in clear has been encrypted, so that earlier copies give it away.
    pub fn has_new_secrets(&self) -> bool {
        self.has_new_secrets
    }

    /// For when words that were in clear are about to go under `parent`.
    pub(in crate::outline) fn note_clear_text_under(&mut self, parent: NodeId) {
        self.has_new_secrets |= self.is_unlocked(parent) || self.is_secret(parent);
    }

    fn children_markup(&self, node: NodeId, overrides: &HashMap<NodeId, Override>) -> Vec<String> {
        let markup = |child| self.tree.snapshot(child, overrides, self.codec()).texts().collect();
        self.children(node).map(markup).collect()
    }

    /// Overrides each unlocked node at or under `top` with its encrypted form, innermost first.
    pub(in crate::outline) fn seal_within(
        &self,
        top: NodeId,
        overrides: &mut HashMap<NodeId, Override>,
    ) -> Result<(), Refusal> {
        let mut keys: Vec<_> =
            self.keys.iter().filter(|&(&node, _)| self.is_within(node, top)).collect();
        keys.sort_by_key(|&(&node, _)| std::cmp::Reverse(self.depth(node)));
        for (&node, key) in keys {
            let ciphertext = key.ciphertext(self.children_markup(node, overrides))?;
            self.override_with(overrides, node, &Edit::Ciphertext(Some(ciphertext)))?;
        }
        Ok(())
    }

    /// The own markup of an unlocked node as it is stored.
    pub(in crate::outline) fn sealed_markup(&self, node: NodeId) -> Result<String, Refusal> {
        let mut overrides = HashMap::new();
        for (inner, edit) in
            self.fold_edits().into_iter().filter(|&(inner, _)| self.is_within(inner, node))
        {
            self.override_with(&mut overrides, inner, &edit)?;
        }
        self.seal_within(node, &mut overrides)?;
        Ok(overrides.remove(&node).map_or_else(|| self.own(node).into_owned(), |sealed| sealed.own))
    }

    /// Shows a locked node's children. This is no change to the document.
    pub fn unlock(&mut self, node: NodeId, password: &str) -> Result<(), Refusal> {
        let ciphertext = self.content(node).ciphertext.filter(|_| self.is_locked(node));
        let ciphertext = ciphertext.ok_or_else(|| Refusal::because("that node is not locked"))?;
        let Unsealed { document, seal } = self.dialect.unseal(&ciphertext, password)?;
        let inner =
            Tree::scan(Arc::new(document), |name| self.dialect.is_node(name), &Progress::default())
                .map_err(|error| {
                    Refusal::because(format!("the encrypted branch is unsound: {error}"))
                })?;
        for child in inner.children(NodeId::DOCUMENT) {
            let copy = self.graft(&inner, child)?;
            self.append_fresh(node, copy, 0);
        }
        let sealed = Mutex::new(vec![(self.children_markup(node, &HashMap::new()), ciphertext)]);
        self.keys.insert(node, Arc::new(Key { seal, sealed }));
        self.find_clones(node);
        self.show_as(node, false);
        self.history.note_change();
        Ok(())
    }

    /// Encrypts an unlocked node and forgets its key. Returns whether undo had to be forgotten
    /// too, because it would have led back inside.
    pub fn lock(&mut self, node: NodeId) -> Result<bool, Refusal> {
        let (own, lead) = (self.sealed_markup(node)?, self.lead(node).to_owned());
        let is_inside = |inner: NodeId| self.is_within(inner, node);
        let leads_inside = self.history.mentions(|op| match op {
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
        let key = Key { seal: self.dialect.new_seal(password, cipher)?, sealed: Mutex::default() };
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
