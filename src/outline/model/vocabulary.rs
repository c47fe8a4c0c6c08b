//! The attribute names, values and tags that a document uses, to complete from.

use crate::outline::{Content, Document};
use std::collections::BTreeSet;

/// Nodes past this many are not looked at, so that an editor opens at once.
const MOST_READ: usize = 50_000;

impl Document {
    /// The registered words first, in their order, and then those found on nodes.
    fn vocabulary(
        &self,
        registered: Vec<String>,
        clues: [&str; 2],
        words: impl Fn(Content) -> Vec<String>,
    ) -> Vec<String> {
        let finders = clues.map(memchr::memmem::Finder::new);
        let may_have = |&node: &_| {
            finders.iter().any(|finder| finder.find(self.own(node).as_bytes()).is_some())
        };
        let nodes = self.all().take(MOST_READ).filter(may_have).take(MOST_READ / 10);
        let found: BTreeSet<_> = nodes
            .flat_map(|node| words(self.content(node)))
            .filter(|word| !word.is_empty() && !registered.contains(word))
            .collect();
        registered.into_iter().chain(found).collect()
    }

    pub fn attribute_names(&self) -> Vec<String> {
        let registered = self.info.attribute_sets.iter().map(|set| set.name.clone()).collect();
        match self.info.restricts_names {
            true => registered,
            false => self.vocabulary(registered, ["attribute", "ATTRIBUTE"], |content| {
                content.attributes.into_iter().map(|row| row.name).collect()
            }),
        }
    }

    pub fn attribute_values(&self, name: &str) -> Vec<String> {
        let fixed = self.abilities().fixed_attributes.iter().find(|(fixed, _)| *fixed == name);
        let set = self.info.attribute_sets.iter().find(|set| set.name == name);
        let values = |content: Content| {
            content
                .attributes
                .into_iter()
                .filter(|row| row.name == name)
                .map(|row| row.value)
                .collect()
        };
        match (fixed, set) {
            (Some((_, values)), _) => values.iter().map(|value| value.to_string()).collect(),
            (_, Some(set)) if set.is_restricted => set.values.clone(),
            _ => self.vocabulary(
                set.map(|set| set.values.clone()).unwrap_or_default(),
                ["attribute", "ATTRIBUTE"],
                values,
            ),
        }
    }

    pub fn tags(&self) -> Vec<String> {
        self.vocabulary(self.info.tags.clone(), ["TAGS", "tags"], |content| content.tags)
    }
}
