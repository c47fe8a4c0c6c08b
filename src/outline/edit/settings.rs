//! Setting a property of a node, and the attribute registry of its map.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{Edit, Feature};
use crate::outline::model::map_info::Registry;
use crate::outline::model::property::Property;
use crate::outline::model::refusal::Refusal;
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
        let root = self.lineage(node).find(|&above| self.is_map_root(above)).unwrap_or(node);
        let dialect = self.dialect.clone();
        dialect.set_registry(self, root, registry)
    }
}
