//! Joining two nodes into one.

use crate::outline::edit::prose;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::abilities::Abilities;
use crate::outline::model::content::{Content, Edit, Prose};
use crate::outline::model::feature::Feature;
use crate::outline::model::field::{Field, FieldValue};
use crate::outline::model::refusal::Refusal;
use crate::text::rich::{Body, Markers};
use crate::xml::NodeId;
use std::collections::BTreeSet;

/// The order in which fields that are new to a node go into its markup.
const WRITING_ORDER: &[Field] = &[Field::Icons, Field::Attributes, Field::Tags, Field::Connectors];

impl Transaction<'_> {
    /// Adds the fields and children of `other` to `node`, and removes `other`.
    pub fn absorb(&mut self, node: NodeId, other: NodeId) -> Result<(), Refusal> {
        self.join(node, other, " ")
    }

    /// As [`Self::absorb`], with no space between the two texts. If `other` holds nothing, it is
    /// only removed.
    pub fn run_on(&mut self, node: NodeId, other: NodeId) -> Result<(), Refusal> {
        if self.is_bare(other) {
            self.redirect_references(other, node)?;
            return self.remove(&[other]).map(drop);
        }
        self.join(node, other, "")
    }

    fn is_bare(&self, node: NodeId) -> bool {
        let content = self.content(node);
        let is_unused =
            |&field: &Field| !self.holds_field(field) || field.display(&content).is_empty();
        // A picture in HTML is no part of the plain text, but it is part of the edited text.
        let is_blank = |prose| prose::editable(self, node, prose).text.is_empty();
        Field::ALL.iter().all(is_unused)
            && Prose::ALL.into_iter().all(is_blank)
            && content.facts.is_empty()
            && !self.has_children(node)
            && !self.is_locked(node)
    }

    fn holds_field(&self, field: Field) -> bool {
        field.feature().is_none_or(|feature| self.holds(feature))
    }

    fn join(&mut self, node: NodeId, other: NodeId, between_texts: &str) -> Result<(), Refusal> {
        self.check_joinable(node, other)?;
        let kept = self.content(node);
        let absorbed = self.content(other);
        let displaced = displaced_values(&kept, &absorbed, self.abilities());
        self.join_prose(node, other, Prose::Text, between_texts, &[])?;
        self.join_prose(node, other, Prose::Details, "\n", &[])?;
        self.join_prose(node, other, Prose::Note, "\n", &displaced)?;
        for field in Field::all_starting_with(WRITING_ORDER) {
            if self.holds_field(field)
                && let Some(edit) = field.join(&kept, &absorbed)
            {
                self.edit(node, edit)?;
            }
        }
        self.redirect_references(other, node)?;
        let children: Vec<_> = self.children(other).collect();
        let is_child = self.parent(other) == Some(node);
        let spot = if is_child { self.spot_above(other) } else { self.spot_under(node) };
        self.move_to(&children, spot)?;
        self.remove(&[other])?;
        Ok(())
    }

    fn check_joinable(&self, node: NodeId, other: NodeId) -> Result<(), Refusal> {
        if [node, other].iter().any(|&node| self.is_locked(node) || self.is_unlocked(node)) {
            return Err(Refusal::because("an encrypted node cannot be joined"));
        }
        // Its children would be taken from clones that stay where they are.
        if self.has_children(other) && self.twins(other).len() > self.counterparts(other).len() {
            return Err(Refusal::because(
                "it shares its children with a clone, so it cannot be joined",
            ));
        }
        Ok(())
    }

    /// Makes the links and connectors that end at `from` end at `to`.
    fn redirect_references(&mut self, from: NodeId, to: NodeId) -> Result<(), Refusal> {
        let Some(old_id) = self.brief(from).id else { return Ok(()) };
        let may_refer =
            |&source: &NodeId| self.is_attached(source) && self.own(source).contains(&old_id);
        let mut sources: BTreeSet<_> = self.pointers().filter(may_refer).collect();
        sources.extend(self.remote_starts());
        sources.remove(&from);
        for source in sources {
            let Content { link, mut connectors, .. } = self.content(source);
            if link.as_ref().and_then(|link| link.strip_prefix('#')) == Some(&old_id) {
                let id = self.ensure_id(to)?;
                self.edit(source, Edit::Link(Some(format!("#{id}"))))?;
            }
            if connectors.iter().all(|connector| connector.target != old_id) {
                continue;
            }
            for connector in connectors.iter_mut().filter(|connector| connector.target == old_id) {
                connector.target = self.ensure_id(to)?;
            }
            self.edit(source, Edit::Connectors(connectors))?;
        }
        Ok(())
    }

    fn join_prose(
        &mut self,
        node: NodeId,
        other: NodeId,
        prose: Prose,
        separator: &str,
        extra_lines: &[String],
    ) -> Result<(), Refusal> {
        let first = prose::editable(self, node, prose);
        let second = prose::editable(self, other, prose);
        let mut parts = vec![first.text.as_str(), second.text.as_str()];
        parts.extend(extra_lines.iter().map(String::as_str));
        parts.retain(|part| !part.is_empty());
        let joined = parts.join(separator);
        if joined == first.text {
            return Ok(());
        }

        let has_picture = self.content(other).prose(prose).is_some_and(Body::has_picture);
        if first.markers == Markers::On && has_picture {
            return Err(Refusal::because("both are formatted, and a join would lose a picture"));
        }

        // Markers need HTML to be written into, so formatted text is the one that is added to.
        let mut markers = first.markers;
        if first.markers == Markers::Off && second.markers == Markers::On {
            markers = Markers::On;
            if let Some(body) = self.content(other).prose(prose) {
                self.edit(node, Edit::Prose(prose, body.clone()))?;
            }
        }
        prose::write(self, node, prose, &joined, markers)?;
        Ok(())
    }
}

/// What the joined node has no room for, such as a second link, as lines for its note.
fn displaced_values(kept: &Content, absorbed: &Content, abilities: &Abilities) -> Vec<String> {
    let mut lines = Vec::new();
    for field in Field::ALL {
        let first = field.value(kept);
        let second = field.value(absorbed);
        let is_single = matches!(first, FieldValue::Line(_) | FieldValue::Time(_));
        if is_single && !first.is_empty() && !second.is_empty() && first != second {
            lines.push(format!("{}: {}", field.name(), field.display(absorbed)));
        }
    }
    if !abilities.holds(Feature::Icons) {
        let is_own = |icon: &&String| {
            !kept.icons.contains(icon) && Some(icon.as_str()) != abilities.placeholder_icon
        };
        lines.extend(absorbed.icons.iter().filter(is_own).map(|icon| format!("icon: {icon}")));
    }
    for fixed in abilities.fixed_attributes {
        let default = fixed.choices.first().copied();
        if let Some(row) = absorbed.attributes.iter().find(|row| row.name == fixed.name)
            && !kept.attributes.contains(row)
            && Some(row.value.as_str()) != default
        {
            lines.push(format!("{}: {}", row.name, row.value));
        }
    }
    let facts = absorbed.facts.iter().filter(|fact| !kept.facts.contains(fact));
    lines.extend(facts.map(|(label, value)| format!("{label}: {value}")));
    lines
}
