//! Joining two nodes into one.

use crate::outline::edit::prose;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{Content, Edit, Prose};
use crate::outline::model::field::{Field, FieldValue};
use crate::outline::model::refusal::Refusal;
use crate::text::rich::Markers;
use crate::xml::NodeId;

/// The order in which fields that are new to a node go into its markup.
const WRITING_ORDER: &[Field] = &[Field::Icons, Field::Attributes, Field::Tags, Field::Connectors];

impl Transaction<'_> {
    /// Adds the fields and children of `other` to `node`, and removes `other`.
    pub fn absorb(&mut self, node: NodeId, other: NodeId) -> Result<(), Refusal> {
        let kept = self.content(node);
        let absorbed = self.content(other);
        self.join_prose(node, other, Prose::Text, &[])?;
        self.join_prose(node, other, Prose::Details, &[])?;
        self.join_prose(node, other, Prose::Note, &displaced_values(&kept, &absorbed))?;
        for field in Field::all_starting_with(WRITING_ORDER) {
            let is_held = field.feature().is_none_or(|feature| self.holds(feature));
            if is_held && let Some(edit) = field.join(&kept, &absorbed) {
                self.edit(node, edit)?;
            }
        }
        let children: Vec<_> = self.children(other).collect();
        self.move_to(&children, self.spot_under(node))?;
        self.remove(&[other])?;
        Ok(())
    }

    fn join_prose(
        &mut self,
        node: NodeId,
        other: NodeId,
        prose: Prose,
        extra_lines: &[String],
    ) -> Result<(), Refusal> {
        let first = prose::editable(self, node, prose);
        let second = prose::editable(self, other, prose);
        let mut parts = vec![first.text.as_str(), second.text.as_str()];
        parts.extend(extra_lines.iter().map(String::as_str));
        parts.retain(|part| !part.is_empty());
        let joined = parts.join(if prose == Prose::Text { " " } else { "\n" });

        // Markers need HTML to be written into, so formatted text is the one that is added to.
        let mut markers = first.markers;
        if first.markers == Markers::Off && second.markers == Markers::On {
            markers = Markers::On;
            if let Some(body) = self.content(other).prose(prose) {
                self.edit(node, Edit::Prose(prose, body.clone()))?;
            }
        }
        if joined != first.text {
            prose::write(self, node, prose, &joined, markers)?;
        }
        Ok(())
    }
}

/// A node has room for one link and one image. A second becomes a line of the note.
fn displaced_values(kept: &Content, absorbed: &Content) -> Vec<String> {
    let mut lines = Vec::new();
    for field in Field::ALL {
        if let FieldValue::Line(Some(first)) = field.value(kept)
            && let FieldValue::Line(Some(second)) = field.value(absorbed)
            && first != second
        {
            lines.push(format!("{}: {second}", field.name()));
        }
    }
    lines
}
