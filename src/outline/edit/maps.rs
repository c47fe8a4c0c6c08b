//! Adding and removing whole maps, in a file that can hold several.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::xml::{NodeId, Place, SLOT};

impl Transaction<'_> {
    /// Starts another map, and returns its root.
    pub fn add_map(&mut self) -> Result<NodeId, Refusal> {
        let root = self.create_blank(self.spot_under(NodeId::DOCUMENT))?;
        self.attach_map(root)?;
        Ok(root)
    }

    pub(in crate::outline) fn attach_map(&mut self, root: NodeId) -> Result<(), Refusal> {
        let parent = NodeId::DOCUMENT;
        let after = self.last_child(parent);
        let slots = |document: &Document| document.own(parent).matches(SLOT).count();
        // A merge brings the slot for a new map along. One that a removed map left is not the last.
        let last_run = after.and_then(|last| self.place(last)).map(|place| place.run as usize);
        if slots(self) <= last_run.map_or(0, |run| run + 1) {
            let mut document = self.patch(parent);
            self.dialect.make_room(&mut document)?;
            self.rewrite(parent, &document.finish())?;
        }
        let run = slots(self).saturating_sub(1) as u32;
        self.relocate(root, Some(Place { parent, after, run }));
        Ok(())
    }

    pub fn remove_map(&mut self, root: NodeId) -> Result<(), Refusal> {
        let has_other_maps = self.roots().nth(1).is_some();
        let run = match self.place(root) {
            Some(place) if has_other_maps => place.run,
            _ => return Err(Refusal::because("this is the file's only map")),
        };
        self.relocate(root, None);
        if self.roots().all(|other| self.place(other).is_some_and(|place| place.run != run)) {
            let mut document = self.patch(NodeId::DOCUMENT);
            self.dialect.release_room(&mut document, run as usize);
            self.rewrite(NodeId::DOCUMENT, &document.finish())?;
        }
        Ok(())
    }
}
