//! Setting a property of a node, the attribute registry of its map, and the file's information.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::Edit;
use crate::outline::model::feature::Feature;
use crate::outline::model::map_info::Registry;
use crate::outline::model::property::Property;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::stored_file::FileEdit;
use crate::xml::{NodeId, is_illegal};

impl Transaction<'_> {
    /// Takes the value as a user typed it. Nothing at all gives back the inherited one.
    pub fn set_property(
        &mut self,
        node: NodeId,
        property: Property,
        typed: &str,
    ) -> Result<(), Refusal> {
        let edit = Edit::Property(property, property.parse(typed)?);
        self.edit(node, edit.clone())?;
        // Freeplane repeats an alias on every copy, where the last would override the new one.
        for copy in self.copies(node).into_iter().chain([node]) {
            if self.dialect.read(&self.own(copy)).properties.contains_key(&property) {
                self.write(copy, &edit)?;
            }
        }
        Ok(())
    }

    /// Replaces the registry of the map that `node` is in.
    pub fn set_registry(&mut self, node: NodeId, registry: &Registry) -> Result<(), Refusal> {
        self.can_hold(Feature::AttributeRegistry)?;
        let words = registry.sets.iter().flat_map(|set| set.values.iter().chain([&set.name]));
        if let Some(c) = words.flat_map(|word| word.chars()).find(|&c| is_illegal(c)) {
            return Err(Refusal::IllegalCharacter(c));
        }
        let root = self.map_root_of(node).unwrap_or(node);
        let edit = self.dialect.set_registry(self.stored_file(), root, registry)?;
        self.edit_file(edit)
    }

    /// Sets one of the rows of `Document::information`.
    pub fn set_information(&mut self, label: &str, value: &str) -> Result<(), Refusal> {
        let edit = self.dialect.set_information(self.stored_file(), label, value)?;
        self.edit_file(edit)
    }

    fn edit_file(&mut self, edit: FileEdit) -> Result<(), Refusal> {
        match edit {
            FileEdit::Nothing => {}
            FileEdit::Markup(own) => self.rewrite(NodeId::DOCUMENT, &own)?,
            FileEdit::Entries(entries) => self.set_entries(entries),
        }
        Ok(())
    }
}
