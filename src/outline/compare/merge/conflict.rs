//! Conflicts are ordinary nodes, so that any program shows them: a marker just after the node
//! concerned (or first under a map's root), which says what happened and holds their version.

use crate::outline::compare::merge::marker::{
    CHANGED, FIELD_SEPARATOR, MOVED, Marker, MarkerIds, MarkerKind, OTHER, PREFIX, REMOVED_BY_THEM,
    REMOVED_BY_US,
};
use crate::outline::edit::spot::Spot;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{Edit, Prose};
use crate::outline::model::document::Document;
use crate::outline::model::feature::Feature;
use crate::outline::model::refusal::Refusal;
use crate::text;
use crate::text::rich::Body;
use crate::xml::{NodeId, Patch, SLOT};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conflict {
    Changed {
        fields: Vec<String>,
        /// The node's markup with their values in those fields.
        theirs: String,
    },
    RemovedByUs,
    RemovedByThem,
    /// Each side removed one of some nodes that cannot be told apart, and this one is left.
    LookalikeRemoved,
    /// They gave the node another parent.
    Moved {
        /// That parent's path in their version.
        path: String,
        /// Our node for it.
        parent: NodeId,
    },
    Settings {
        fields: Vec<String>,
        /// Their markup of the document.
        theirs: String,
    },
    /// A file of the package.
    Entry {
        name: String,
        their_name: String,
    },
    /// Why the versions could not be merged as usual, and what was done instead.
    Incomplete(String),
}

impl Conflict {
    fn kind(&self) -> MarkerKind {
        match self {
            Self::Changed { .. } => MarkerKind::Changed,
            Self::RemovedByUs => MarkerKind::RemovedByUs,
            Self::RemovedByThem | Self::LookalikeRemoved => MarkerKind::RemovedByThem,
            Self::Moved { .. } => MarkerKind::Moved,
            Self::Settings { .. } => MarkerKind::Settings,
            Self::Entry { .. } => MarkerKind::Entry,
            Self::Incomplete(_) => MarkerKind::Other,
        }
    }

    fn sentence(&self) -> String {
        let ours_kept = |what| format!("{OTHER}{what}. Ours was kept; see the note for theirs.");
        match self {
            Self::Changed { fields, .. } => format!("{}{CHANGED}", fields.join(FIELD_SEPARATOR)),
            Self::RemovedByUs => REMOVED_BY_US.into(),
            Self::RemovedByThem => REMOVED_BY_THEM.into(),
            Self::LookalikeRemoved => {
                "each side removed a node just like the one above. If they meant \
                 this one, keep theirs."
                    .into()
            }
            Self::Moved { path, .. } => format!("{MOVED}{path}"),
            Self::Settings { fields, .. } => {
                ours_kept(format!("the file's {}", fields.join(FIELD_SEPARATOR)))
            }
            Self::Entry { name, .. } => ours_kept(name.clone()),
            Self::Incomplete(why) => why.clone(),
        }
    }

    fn note(&self) -> Option<String> {
        match self {
            Self::Settings { theirs, .. } => Some(theirs.replace(SLOT, "")),
            Self::Entry { their_name, .. } => Some(format!("It is in the package as {their_name}")),
            _ => None,
        }
    }

    fn concerns_one_node(&self) -> bool {
        !matches!(self, Self::Settings { .. } | Self::Entry { .. } | Self::Incomplete(_))
    }
}

impl Document {
    /// Adds a marker that says why the document is not a true merge of both sides.
    pub fn mark_incomplete_merge(&mut self, why: &str) -> Result<(), Refusal> {
        self.transact(None, |change| {
            change.mark_conflict(NodeId::DOCUMENT, &Conflict::Incomplete(why.to_owned()))?;
            Ok(None)
        })?;
        Ok(())
    }
}

impl Transaction<'_> {
    /// A conflict whose subject is the document is marked at the first top-level node.
    pub(super) fn mark_conflict(
        &mut self,
        subject: NodeId,
        conflict: &Conflict,
    ) -> Result<(), Refusal> {
        let subject = match subject {
            NodeId::DOCUMENT => self.roots().next().unwrap_or(subject),
            node => node,
        };
        let is_top = subject == NodeId::DOCUMENT || self.is_map_root(subject);
        let spot =
            if is_top { Spot { parent: subject, after: None } } else { self.spot_below(subject) };
        let marker = self.add(spot)?;
        let sentence = conflict.sentence();
        self.edit(marker, Edit::text(format!("{PREFIX}{}", text::escape_controls(&sentence))))?;
        if self.holds(Feature::Icons) {
            self.edit(marker, Edit::Icons(vec!["messagebox_warning".into()]))?;
        }
        if self.holds(Feature::Sides) {
            self.edit(marker, Edit::Side(self.side(subject)))?;
        }
        if let Some(note) = conflict.note() {
            let lines: Vec<_> = note.lines().map(text::escape_controls).collect();
            self.edit(marker, Edit::Prose(Prose::Note, Body::Plain(lines.join("\n"))))?;
        }

        let mut ids = MarkerIds { marker: self.ensure_id(marker)?, subject: None, theirs: None };
        if conflict.concerns_one_node() {
            ids.subject = Some(self.ensure_id(subject)?);
        }
        if let Conflict::Changed { theirs, .. } = conflict {
            ids.theirs = Some(self.add_their_version(marker, theirs)?);
        }
        let record = Marker { kind: conflict.kind(), about: self.about(conflict), ids: Some(ids) };
        let mut markup = self.patch(marker);
        record.write(&mut markup);
        self.rewrite(marker, &markup.finish())
    }

    fn about(&self, conflict: &Conflict) -> Vec<String> {
        match conflict {
            Conflict::Changed { fields, .. } | Conflict::Settings { fields, .. } => fields.clone(),
            Conflict::Entry { name, .. } => vec![text::escape_controls(name).into_owned()],
            Conflict::Moved { parent: NodeId::DOCUMENT, .. } => Vec::new(),
            Conflict::Moved { path, parent } => {
                let id = self.brief(*parent).id.filter(|id| self.is_known_by(*parent, id));
                vec![id.map_or_else(|| path.clone(), |id| format!("#{id}"))]
            }
            Conflict::RemovedByUs
            | Conflict::RemovedByThem
            | Conflict::LookalikeRemoved
            | Conflict::Incomplete(_) => Vec::new(),
        }
    }

    /// Returns the new node's ID.
    fn add_their_version(&mut self, marker: NodeId, markup: &str) -> Result<String, Refusal> {
        let margin = self.margin(marker);
        let childless =
            self.dialect.after_children_left(Patch::new(markup, self.spelling(), &margin));
        let markup = childless.as_deref().unwrap_or(markup).replace(SLOT, "");
        let mut version = Patch::new(markup, self.spelling(), &margin);
        let id = self.dialect.new_id();
        for edit in [Edit::Id(id.clone()), Edit::Selected(false)] {
            self.dialect.write(&mut version, &edit)?;
        }
        let version = self.create(&self.child_margin(marker, None), &version.finish())?;
        self.put(&[version], self.spot_under(marker))?;
        Ok(id)
    }
}
