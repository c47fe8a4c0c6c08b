//! Tick boxes, which are two of a node's icons.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{CHECKED, Edit, UNCHECKED};
use crate::outline::model::refusal::Refusal;
use crate::xml::NodeId;

impl Transaction<'_> {
    /// Puts `icon` in place of the node's tick box, or adds it if there is none.
    pub fn set_tick(&mut self, node: NodeId, icon: &str) -> Result<(), Refusal> {
        let mut icons = self.content(node).icons;
        match icons.iter_mut().find(|name| [CHECKED, UNCHECKED].contains(&name.as_str())) {
            Some(name) => *name = icon.to_owned(),
            None => icons.push(icon.to_owned()),
        }
        self.edit(node, Edit::Icons(icons))
    }
}
