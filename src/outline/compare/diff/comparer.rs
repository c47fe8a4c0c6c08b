//! Which fields differ between two versions of one node, or of the file around the nodes.

use crate::outline::compare::diff::aspect::{Aspect, comparable_content};
use crate::outline::compare::diff::difference::{Changed, ValueChange};
use crate::outline::compare::merge::differing_parts;
use crate::outline::model::document::Document;
use crate::outline::model::field::Field;
use crate::outline::model::package::PackageEntry;
use crate::text;
use crate::xml::NodeId;

/// What to report that is usually left out.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub folds: bool,
    pub times: bool,
}

pub struct Comparer<'a> {
    old: &'a Document,
    new: &'a Document,
    /// What is compared for a node that both documents have.
    aspects: Vec<Aspect>,
}

impl<'a> Comparer<'a> {
    pub fn new(old: &'a Document, new: &'a Document, options: Options) -> Self {
        let mut aspects: Vec<_> = Field::ALL.iter().copied().map(Aspect::Field).collect();
        aspects.extend([Aspect::Formatting, Aspect::Side, Aspect::EncryptedBranch]);
        if options.folds {
            aspects.push(Aspect::Fold);
        }
        if options.times {
            aspects.extend([Aspect::Created, Aspect::Modified]);
        }
        let both_hold = |feature| old.holds(feature) && new.holds(feature);
        aspects.retain(|aspect| aspect.feature().is_none_or(both_hold));
        Self { old, new, aspects }
    }

    /// Markup can be compared only within one format.
    fn is_one_format(&self) -> bool {
        self.old.abilities().key == self.new.abilities().key
    }

    pub fn file_changes(&self) -> Vec<ValueChange> {
        if !self.is_one_format() || self.old.node_count() == 0 || self.new.node_count() == 0 {
            return Vec::new();
        }
        let settings = self.other_markup(NodeId::DOCUMENT, NodeId::DOCUMENT);
        settings.into_iter().chain(self.package_entries()).collect()
    }

    fn package_entries(&self) -> Option<ValueChange> {
        if self.old.entries().is_empty() || self.new.entries().is_empty() {
            return None;
        }
        let old = entries_only_in(self.old, self.new);
        let new = entries_only_in(self.new, self.old);
        if old.is_empty() && new.is_empty() {
            return None;
        }
        Some(ValueChange { field: Changed::PackageEntries, old, new })
    }

    pub fn added(&self, new_node: NodeId) -> Vec<ValueChange> {
        let change = |(field, new)| ValueChange { field, old: String::new(), new };
        filled_fields(self.new, new_node).map(change).collect()
    }

    pub fn removed(&self, old_node: NodeId) -> Vec<ValueChange> {
        let change = |(field, old)| ValueChange { field, old, new: String::new() };
        filled_fields(self.old, old_node).map(change).collect()
    }

    pub fn node_changes(&self, old_node: NodeId, new_node: NodeId) -> Vec<ValueChange> {
        // Most nodes are unchanged, and this spares decoding them. A clone's content is elsewhere.
        if self.is_one_format()
            && self.old.own(old_node) == self.new.own(new_node)
            && self.old.holder(old_node) == old_node
            && self.new.holder(new_node) == new_node
        {
            return Vec::new();
        }
        let old_content = comparable_content(self.old, old_node);
        let new_content = comparable_content(self.new, new_node);
        let mut changes = Vec::new();
        for &aspect in &self.aspects {
            let old = aspect.describe(self.old, old_node, &old_content);
            let new = aspect.describe(self.new, new_node, &new_content);
            if old != new {
                changes.push(ValueChange { field: Changed::Aspect(aspect), old, new });
            }
        }
        if changes.is_empty() && self.is_one_format() {
            changes.extend(self.other_markup(old_node, new_node));
        }
        changes
    }

    fn other_markup(&self, old_node: NodeId, new_node: NodeId) -> Option<ValueChange> {
        let dialect = &**self.new.dialect();
        let (old, new) =
            differing_parts(dialect, &self.old.own(old_node), &self.new.own(new_node))?;
        Some(ValueChange { field: Changed::OtherMarkup, old, new })
    }
}

/// Each field of the node that is not empty, with its value in words.
fn filled_fields(document: &Document, node: NodeId) -> impl Iterator<Item = (Changed, String)> {
    let content = comparable_content(document, node);
    Field::ALL
        .iter()
        .map(move |&field| (Changed::Aspect(Aspect::Field(field)), field.display(&content)))
        .filter(|(_, value)| !value.is_empty())
}

/// A line for each file of one package that the other lacks, or has with other bytes.
fn entries_only_in(one: &Document, other: &Document) -> String {
    let mut lines = Vec::new();
    for PackageEntry { name, bytes } in one.entries().iter() {
        if other.entry(name) != Some(bytes) {
            lines.push(format!("{name} ({})", text::count(bytes.len(), "byte")));
        }
    }
    lines.join("\n")
}
