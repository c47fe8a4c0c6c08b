//! Conflicts are ordinary nodes, so that any program shows them: a marker just after the node
//! concerned (or first under a map's root), which says what happened and holds their version.

use crate::outline::edit::spot::Spot;
use crate::outline::edit::transaction::Transaction;
use crate::outline::find::address;
use crate::outline::model::content::{Edit, Feature, Prose};
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::text;
use crate::text::rich::Body;
use crate::xml::{NodeId, Patch, SLOT};

// These words are stored in files, and are how a marker is known again. They must never change.
const PREFIX: &str = "CONFLICT: ";
const CHANGED: &str = " changed on both sides. Ours is above, theirs is inside.";
const REMOVED_BY_US: &str = "we removed the node above, and they changed it.";
const REMOVED_BY_THEM: &str = "they removed the node above, and we changed it.";
const MOVED: &str = "both sides moved the node above, or what holds it. Theirs is under ";
const OTHER: &str = "both sides changed ";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conflict {
    /// The fields, and the node's markup with their values in them.
    Changed {
        fields: String,
        theirs: String,
    },
    RemovedByUs,
    RemovedByThem,
    /// The path of the parent that they gave it.
    Moved(String),
    /// Something outside the nodes, and their version or where that is.
    Other {
        what: String,
        theirs: String,
    },
}

/// The side whose version settles a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Ours,
    Theirs,
}

/// What can be read back from a marker's text.
enum MarkerKind {
    Changed,
    RemovedByUs,
    RemovedByThem,
    Moved { their_parent: String },
    Other,
}

impl MarkerKind {
    fn parse(text: &str) -> Option<Self> {
        let said = text.strip_prefix(PREFIX)?;
        if said == REMOVED_BY_US {
            Some(Self::RemovedByUs)
        } else if said == REMOVED_BY_THEM {
            Some(Self::RemovedByThem)
        } else if let Some(path) = said.strip_prefix(MOVED) {
            Some(Self::Moved { their_parent: path.to_owned() })
        } else if said.ends_with(CHANGED) {
            Some(Self::Changed)
        } else if [OTHER, REMOVED_BY_US, REMOVED_BY_THEM]
            .iter()
            .any(|start| said.starts_with(start))
        {
            // A removal that the user has written more after is theirs to settle by hand.
            Some(Self::Other)
        } else {
            None
        }
    }
}

impl Document {
    /// `None` if the node is not a marker.
    fn conflict_at(&self, node: NodeId) -> Option<MarkerKind> {
        // Most nodes are ruled out without being decoded.
        memchr::memmem::find(self.head(node).as_bytes(), PREFIX.as_bytes())?;
        MarkerKind::parse(&self.content(node).text.plain())
    }

    /// The markers, in document order.
    pub fn conflicts(&self) -> Vec<NodeId> {
        self.all().filter(|&node| self.conflict_at(node).is_some()).collect()
    }

    /// The marker that the node is, is inside of, or is the subject of.
    pub fn conflict_near(&self, node: NodeId) -> Option<NodeId> {
        let after =
            if self.is_map_root(node) { self.first_child(node) } else { self.next_sibling(node) };
        [Some(node), self.ancestors(node).next(), after]
            .into_iter()
            .flatten()
            .find(|&near| self.conflict_at(near).is_some())
    }
}

impl Transaction<'_> {
    pub(super) fn mark_conflict(
        &mut self,
        subject: NodeId,
        conflict: &Conflict,
    ) -> Result<(), Refusal> {
        let is_top = subject == NodeId::DOCUMENT || self.is_map_root(subject);
        let spot =
            if is_top { Spot { parent: subject, after: None } } else { self.spot_below(subject) };
        let marker = self.add(spot)?;
        let said = match conflict {
            Conflict::Changed { fields, .. } => format!("{fields}{CHANGED}"),
            Conflict::RemovedByUs => REMOVED_BY_US.into(),
            Conflict::RemovedByThem => REMOVED_BY_THEM.into(),
            Conflict::Moved(path) => format!("{MOVED}{path}"),
            Conflict::Other { what, .. } => {
                format!("{OTHER}{what}. Ours was kept; see the note for theirs.")
            }
        };
        self.edit(marker, Edit::text(format!("{PREFIX}{}", text::escape_controls(&said))))?;
        if self.holds(Feature::Icons) {
            self.edit(marker, Edit::Icons(vec!["messagebox_warning".into()]))?;
        }
        if self.holds(Feature::Sides) {
            self.edit(marker, Edit::Side(self.side(subject)))?;
        }
        match conflict {
            Conflict::Changed { theirs, .. } => {
                let mut version =
                    Patch::new(theirs.replace(SLOT, ""), self.spelling(), &self.margin(marker));
                for edit in [Edit::Id(self.dialect.new_id()), Edit::Selected(false)] {
                    self.dialect.write(&mut version, &edit)?;
                }
                let version = self.create(&self.child_margin(marker, None), &version.finish())?;
                self.put(&[version], self.spot_under(marker))
            }
            Conflict::Other { theirs, .. } => {
                let lines: Vec<_> = theirs.lines().map(text::escape_controls).collect();
                self.edit(marker, Edit::Prose(Prose::Note, Body::Plain(lines.join("\n"))))
            }
            Conflict::RemovedByUs | Conflict::RemovedByThem | Conflict::Moved(_) => Ok(()),
        }
    }

    /// Settles a conflict for one side and removes its marker. Returns where the cursor belongs.
    pub fn resolve(&mut self, marker: NodeId, winner: Winner) -> Result<Option<NodeId>, Refusal> {
        let kind = self.conflict_at(marker).ok_or_else(|| Refusal::because("no conflict here"))?;
        let mut earlier = std::iter::successors(Some(marker), |&node| self.previous_sibling(node));
        let sibling = earlier.find(|&node| self.conflict_at(node).is_none());
        let subject = sibling.or(self.ancestors(marker).next());
        let their_version = self.first_child(marker);
        let fallback = self.remove(&[marker])?;
        let Some(subject) = subject else { return Ok(fallback) };
        let by_hand = || {
            Refusal::because(
                "foldmap cannot apply their version; copy it from the conflict marker yourself",
            )
        };
        match (winner, kind) {
            (Winner::Ours, MarkerKind::RemovedByUs)
            | (Winner::Theirs, MarkerKind::RemovedByThem) => {
                return self.remove(&[subject]);
            }
            // The merge left the winner's version in place.
            (Winner::Ours, _) | (Winner::Theirs, MarkerKind::RemovedByUs) => {}
            (Winner::Theirs, MarkerKind::Moved { their_parent }) => {
                self.move_under_path(subject, &their_parent)?
            }
            (Winner::Theirs, MarkerKind::Changed) => {
                self.take_version(subject, their_version.ok_or_else(by_hand)?)?
            }
            (Winner::Theirs, MarkerKind::Other) => return Err(by_hand()),
        }
        Ok(Some(subject))
    }

    fn move_under_path(&mut self, node: NodeId, path: &str) -> Result<(), Refusal> {
        let parent = if path.is_empty() {
            NodeId::DOCUMENT
        } else {
            address::resolve(self, path).map_err(|_| {
                Refusal::because(format!("cannot tell which node is {path}; move it yourself"))
            })?
        };
        self.move_to(&[node], self.spot_under(parent))
    }

    /// Gives `node` the markup of `version`, and keeps its ID.
    fn take_version(&mut self, node: NodeId, version: NodeId) -> Result<(), Refusal> {
        let mut markup = Patch::new(self.own(version), self.spelling(), &self.margin(node));
        let id = self.brief(node).id.unwrap_or_else(|| self.dialect.new_id());
        self.dialect.write(&mut markup, &Edit::Id(id))?;
        self.adopt(node, &markup.finish())
    }
}
