//! Edits that depend on what a node has: its tick box, one of its attributes, its fold.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{Attribute, Edit, is_tick_box};
use crate::outline::model::refusal::Refusal;
use crate::xml::NodeId;

impl Transaction<'_> {
    /// Puts `icon` in place of the node's tick box, or adds it if there is none.
    pub fn set_tick(&mut self, node: NodeId, icon: &str) -> Result<(), Refusal> {
        let mut icons = self.content(node).icons;
        match icons.iter_mut().find(|name| is_tick_box(name)) {
            Some(name) => *name = icon.to_owned(),
            None => icons.push(icon.to_owned()),
        }
        self.edit(node, Edit::Icons(icons))
    }

    /// Sets the first attribute of that name, or adds one.
    pub fn set_attribute(&mut self, node: NodeId, new: &Attribute) -> Result<(), Refusal> {
        self.check_attribute(node, new)?;
        let mut attributes = self.content(node).attributes;
        match attributes.iter_mut().find(|old| old.name == new.name) {
            Some(old) => *old = new.clone(),
            None => attributes.push(new.clone()),
        }
        self.edit(node, Edit::Attributes(attributes))
    }

    /// Writes a fold into the markup now. The editor's folds wait for a save.
    pub fn store_fold(&mut self, node: NodeId, is_folded: bool) -> Result<(), Refusal> {
        if self.stored_fold(node) == is_folded {
            return Ok(());
        }
        self.edit(node, self.fold_edit(node, is_folded))
    }
}
