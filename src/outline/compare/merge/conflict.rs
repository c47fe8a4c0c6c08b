//! Conflicts are ordinary nodes, so that any program shows them: a marker just after the node
//! concerned (or first under a map's root), which says what happened and holds their version.

use crate::outline::*;
use crate::text;
use crate::text::rich::Body;
use crate::xml::{Patch, SLOT};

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

impl Document {
    /// What a marker says, after its prefix.
    fn conflict_at(&self, node: NodeId) -> Option<String> {
        let may_be = memchr::memmem::find(self.head(node).as_bytes(), PREFIX.as_bytes()).is_some();
        let text = may_be.then(|| self.content(node).text.plain())?;
        let said = text.strip_prefix(PREFIX)?;
        let is_ours = said.ends_with(CHANGED)
            || [REMOVED_BY_US, REMOVED_BY_THEM, MOVED, OTHER]
                .iter()
                .any(|start| said.starts_with(start));
        is_ours.then(|| said.to_owned())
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
        let marker = self.add(if is_top {
            Spot { parent: subject, after: None }
        } else {
            self.spot_below(subject)
        })?;
        let said = match conflict {
            Conflict::Changed { fields, .. } => format!("{fields}{CHANGED}"),
            Conflict::RemovedByUs => REMOVED_BY_US.into(),
            Conflict::RemovedByThem => REMOVED_BY_THEM.into(),
            Conflict::Moved(path) => format!("{MOVED}{path}"),
            Conflict::Other { what, .. } => {
                format!("{OTHER}{what}. Ours was kept; see the note for theirs.")
            }
        };
        self.edit(marker, Edit::text(format!("{PREFIX}{}", text::harmless(&said))))?;
        if self.abilities().is_rich {
            self.edit(marker, Edit::Icons(vec!["messagebox_warning".into()]))?;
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
                let lines: Vec<_> = theirs.lines().map(text::harmless).collect();
                self.edit(marker, Edit::Prose(Prose::Note, Body::Plain(lines.join("\n"))))
            }
            _ => Ok(()),
        }
    }

    /// Settles a conflict for one side and removes its marker. Returns where the cursor belongs.
    pub fn resolve(&mut self, marker: NodeId, for_theirs: bool) -> Result<Option<NodeId>, Refusal> {
        let said = self.conflict_at(marker).ok_or_else(|| Refusal::because("no conflict here"))?;
        let mut earlier = std::iter::successors(Some(marker), |&node| self.previous_sibling(node));
        let subject = earlier
            .find(|&node| self.conflict_at(node).is_none())
            .or(self.ancestors(marker).next());
        let version = self.first_child(marker);
        let fallback = self.remove(&[marker])?;
        let Some(subject) = subject else { return Ok(fallback) };
        match (said.as_str(), version, said.strip_prefix(MOVED)) {
            (REMOVED_BY_US, ..) if !for_theirs => return self.remove(&[subject]),
            (REMOVED_BY_THEM, ..) if for_theirs => return self.remove(&[subject]),
            (REMOVED_BY_US, ..) => {}
            _ if !for_theirs => {}
            (_, _, Some(path)) => {
                let parent = if path.is_empty() {
                    Ok(NodeId::DOCUMENT)
                } else {
                    address::resolve(self, path)
                };
                let parent = parent.map_err(|_| {
                    Refusal::because(format!("cannot tell which node is {path}; move it yourself"))
                })?;
                self.move_to(&[subject], self.spot_under(parent))?;
            }
            (_, Some(version), _) if said.ends_with(CHANGED) => {
                let mut theirs =
                    Patch::new(self.own(version), self.spelling(), &self.margin(subject));
                let id = self.brief(subject).id.unwrap_or_else(|| self.dialect.new_id());
                self.dialect.write(&mut theirs, &Edit::Id(id))?;
                self.adopt(subject, &theirs.finish())?;
            }
            _ => {
                return Err(Refusal::because(
                    "their version cannot be put back for you; copy it from the marker",
                ));
            }
        }
        Ok(Some(subject))
    }
}
