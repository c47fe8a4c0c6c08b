//! The attribute names, values and tags that a document uses or allows.

use crate::outline::model::abilities::FixedAttribute;
use crate::outline::model::content::{Attribute, Content};
use crate::outline::model::document::Document;
use crate::outline::model::feature::Feature;
use crate::outline::model::refusal::Refusal;
use crate::xml::NodeId;
use std::collections::BTreeSet;

/// Nodes past this many are not looked at, so that completion opens at once.
const MOST_SEARCHED: usize = 50_000;
/// Of the nodes that have a clue, only this many are decoded.
const MOST_DECODED: usize = 5_000;

impl Document {
    /// The registered words first, in their order, and then those found on nodes.
    fn vocabulary(
        &self,
        registered: Vec<String>,
        clues: &[&str],
        words: impl Fn(Content) -> Vec<String>,
    ) -> Vec<String> {
        let finders: Vec<_> = clues.iter().map(memchr::memmem::Finder::new).collect();
        let has_a_clue = |&node: &NodeId| {
            finders.iter().any(|finder| finder.find(self.own(node).as_bytes()).is_some())
        };
        let nodes = self.all().take(MOST_SEARCHED).filter(has_a_clue).take(MOST_DECODED);
        let found: BTreeSet<_> = nodes
            .flat_map(|node| words(self.content(node)))
            .filter(|word| !word.is_empty() && !registered.contains(word))
            .collect();
        registered.into_iter().chain(found).collect()
    }

    /// Those to offer for a node, by the registry of its map.
    pub fn attribute_names(&self, node: NodeId) -> Vec<String> {
        let registry = &self.info_of(node).registry;
        let registered = registry.sets.iter().map(|set| set.name.clone()).collect();
        if registry.restricts_names {
            return registered;
        }
        let names = |content: Content| content.attributes.into_iter().map(|row| row.name).collect();
        self.vocabulary(registered, self.abilities().clues.attribute, names)
    }

    pub fn attribute_values(&self, node: NodeId, name: &str) -> Vec<String> {
        if let Some(fixed) =
            self.abilities().fixed_attributes.iter().find(|fixed| fixed.name == name)
        {
            return fixed.choices.iter().map(|choice| choice.to_string()).collect();
        }
        let registered = match self.info_of(node).registry.sets.iter().find(|set| set.name == name)
        {
            Some(set) if set.is_restricted => return set.values.clone(),
            Some(set) => set.values.clone(),
            None => Vec::new(),
        };
        let values = |content: Content| {
            let rows = content.attributes.into_iter().filter(|row| row.name == name);
            rows.map(|row| row.value).collect()
        };
        self.vocabulary(registered, self.abilities().clues.attribute, values)
    }

    pub fn tags(&self) -> Vec<String> {
        self.vocabulary(self.info().tags.clone(), self.abilities().clues.tag, |content| {
            content.tags
        })
    }

    /// Refuses a row that the restricted sets of the node's map do not allow.
    pub fn check_attribute(&self, node: NodeId, row: &Attribute) -> Result<(), Refusal> {
        let registry = &self.info_of(node).registry;
        let sets = &registry.sets;
        match sets.iter().find(|set| set.name == row.name) {
            None if registry.restricts_names => {
                let names: Vec<_> = sets.iter().map(|set| set.name.as_str()).collect();
                Err(Refusal::because(format!(
                    "this map allows only the attributes {}",
                    names.join(", ")
                )))
            }
            Some(set) if set.is_restricted && !set.values.contains(&row.value) => Err(
                Refusal::because(format!("{} must be one of: {}", row.name, set.values.join(", "))),
            ),
            _ => Ok(()),
        }
    }

    /// The rows of the node's attribute table. A format with fixed attributes always shows all.
    pub fn attribute_rows(&self, node: NodeId) -> Vec<Attribute> {
        let content = self.content(node);
        if self.holds(Feature::Attributes) {
            return content.attributes;
        }
        let row = |fixed: &FixedAttribute| {
            if let Some(stated) = content.attributes.iter().find(|row| row.name == fixed.name) {
                return stated.clone();
            }
            let icon = content.icons.first().map(String::as_str);
            let value = fixed.choices.first().copied().or(icon);
            Attribute::new(fixed.name, value.unwrap_or_default())
        };
        self.abilities().fixed_attributes.iter().map(row).collect()
    }
}
