//! Joining two nodes into one.

use crate::outline::edit::prose;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::abilities::Abilities;
use crate::outline::model::content::{Content, Edit, Prose};
use crate::outline::model::feature::Feature;
use crate::outline::model::field::{Field, FieldValue};
use crate::outline::model::refusal::Refusal;
use crate::text::rich::{self, Body, Markers, Notation, Seam};
use crate::xml::NodeId;
use std::collections::BTreeSet;

/// The order in which fields that are new to a node go into its markup.
const WRITING_ORDER: &[Field] = &[Field::Icons, Field::Attributes, Field::Tags, Field::Connectors];

impl Transaction<'_> {
    /// Adds the fields and children of `other` to `node`, and removes `other`.
    pub fn absorb(&mut self, node: NodeId, other: NodeId) -> Result<(), Refusal> {
        self.join(node, other, Seam::Space)
    }

    /// As [`Self::absorb`], with no space between the two texts. If `other` holds nothing, it is
    /// only removed.
    pub fn run_on(&mut self, node: NodeId, other: NodeId) -> Result<(), Refusal> {
        if self.is_bare(other) {
            self.redirect_references(other, node)?;
            return self.remove(&[other]).map(drop);
        }
        self.join(node, other, Seam::Nothing)
    }

    fn is_bare(&self, node: NodeId) -> bool {
        let content = self.content(node);
        let is_unused =
            |&field: &Field| !self.holds_field(field) || field.display(&content).is_empty();
        let is_blank = |prose| content.prose(prose).is_none_or(Body::shows_nothing);
        Field::ALL.iter().all(is_unused)
            && Prose::ALL.into_iter().all(is_blank)
            && content.facts.is_empty()
            && !self.has_children(node)
            && !self.is_locked(node)
    }

    fn holds_field(&self, field: Field) -> bool {
        field.feature().is_none_or(|feature| self.holds(feature))
    }

    fn join(&mut self, node: NodeId, other: NodeId, between_texts: Seam) -> Result<(), Refusal> {
        self.check_joinable(node, other)?;
        let kept = self.content(node);
        let absorbed = self.content(other);
        let displaced = displaced_values(&kept, &absorbed, self.abilities());
        for prose in Prose::ALL {
            let seam = if prose == Prose::Text { between_texts } else { Seam::LineBreak };
            if let Some(body) = absorbed.prose(prose) {
                self.append_prose(node, prose, body, seam)?;
            }
        }
        self.append_prose(node, Prose::Note, &Body::Plain(displaced.join("\n")), Seam::LineBreak)?;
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
        if self.would_mix_notations(node, other) || self.would_mix_notations(other, node) {
            return Err(Refusal::because("formatted text cannot be joined to Markdown or LaTeX"));
        }
        Ok(())
    }

    /// Whether `formatted` has HTML in a field where `marked_up` has Markdown or LaTeX. A field
    /// has only one notation, so one of the two would be misread.
    fn would_mix_notations(&self, formatted: NodeId, marked_up: NodeId) -> bool {
        let first = self.content(formatted);
        let second = self.content(marked_up);
        let first_look = self.look(formatted, &first);
        let second_look = self.look(marked_up, &second);
        Prose::ALL.into_iter().any(|prose| {
            first_look.notation(prose) == Notation::Ordinary
                && first.prose(prose).is_some_and(Body::is_formatted)
                && second_look.notation(prose) != Notation::Ordinary
                && second.prose(prose).is_some_and(|body| !body.shows_nothing())
        })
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
        let old_link = format!("#{old_id}");
        let mentions: Vec<_> =
            self.all().filter(|&node| self.own_contains(node, &old_link)).collect();
        for source in mentions {
            self.redirect_links_in_prose(source, &old_link, to)?;
            self.redirect_links_in_attributes(source, &old_link, to)?;
        }
        Ok(())
    }

    fn redirect_links_in_prose(
        &mut self,
        source: NodeId,
        old_link: &str,
        to: NodeId,
    ) -> Result<(), Refusal> {
        let content = self.content(source);
        for prose in Prose::ALL {
            let Some(body) = content.prose(prose) else { continue };
            let notation = self.look(source, &content).notation(prose);
            if body.links(notation).iter().any(|link| link.target == old_link) {
                let new_link = format!("#{}", self.ensure_id(to)?);
                let body = rich::retarget(body, notation, old_link, &new_link, self.spelling());
                self.edit(source, Edit::Prose(prose, body))?;
            }
        }
        Ok(())
    }

    fn redirect_links_in_attributes(
        &mut self,
        source: NodeId,
        old_link: &str,
        to: NodeId,
    ) -> Result<(), Refusal> {
        let mut attributes = self.content(source).attributes;
        if attributes.iter().all(|row| row.value != old_link) {
            return Ok(());
        }
        for row in attributes.iter_mut().filter(|row| row.value == old_link) {
            row.value = format!("#{}", self.ensure_id(to)?);
        }
        self.edit(source, Edit::Attributes(attributes))
    }

    fn append_prose(
        &mut self,
        node: NodeId,
        prose: Prose,
        added: &Body,
        seam: Seam,
    ) -> Result<(), Refusal> {
        if added.shows_nothing() {
            return Ok(());
        }
        let kept = self.content(node).prose(prose).cloned().unwrap_or_default();
        if kept.shows_nothing() {
            return self.edit(node, Edit::Prose(prose, added.clone()));
        }
        if kept.is_formatted() || added.is_formatted() {
            let html = rich::join_as_html(&kept, added, seam, self.spelling());
            return self.edit(node, Edit::Prose(prose, Body::Html(html)));
        }
        let joined = [kept.plain(), added.plain()].join(seam.as_text());
        prose::write(self, node, prose, &joined, Markers::Off).map(drop)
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
