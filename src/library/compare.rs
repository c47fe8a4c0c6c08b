//! Diff and three-way merge, by node.

use super::Outline;
use super::error::Error;
use crate::outline::diff;
use crate::storage::At;

/// What happened to one node, or with the path `/` to the file as a whole.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// What happened.
    pub kind: DifferenceKind,
    /// The node's path in the new outline; for a removed node, in the old.
    pub path: String,
    /// The node's ID, if it has one.
    pub id: Option<String>,
    /// The path that a moved node had.
    pub from: Option<String>,
    /// The fields that differ.
    pub fields: Vec<FieldChange>,
}

/// The kinds of [`Difference`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DifferenceKind {
    /// It is only in the new outline.
    Added,
    /// It is only in the old outline.
    Removed,
    /// It has another parent.
    Moved,
    /// It has another place among its siblings.
    Reordered,
    /// Only its fields differ.
    Changed,
}

/// One field of a [`Difference`], as plain text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldChange {
    /// As in `foldmap diff --json`: `text`, `note`, `attributes` and so on.
    pub field: &'static str,
    /// Empty if the node had none.
    pub old: String,
    /// Empty if the node has none.
    pub new: String,
}

impl Difference {
    fn of(found: diff::Difference) -> Self {
        let kind = match found.kind {
            diff::DifferenceKind::Added => DifferenceKind::Added,
            diff::DifferenceKind::Removed => DifferenceKind::Removed,
            diff::DifferenceKind::Moved => DifferenceKind::Moved,
            diff::DifferenceKind::Reordered => DifferenceKind::Reordered,
            diff::DifferenceKind::Changed => DifferenceKind::Changed,
        };
        let fields = found.fields.into_iter().map(|change| FieldChange {
            field: change.field.name(),
            old: change.old,
            new: change.new,
        });
        Self { kind, path: found.path, id: found.id, from: found.from, fields: fields.collect() }
    }
}

impl Outline {
    /// What happened between this outline and a newer one. Folds and times do not count.
    pub fn diff(&self, new: &Self) -> Vec<Difference> {
        let found = diff::diff(&self.document, &new.document, diff::Options::default());
        found.into_iter().map(Difference::of).collect()
    }

    /// Brings in what changed from `base` to `theirs`. Where both sides changed the same thing,
    /// both versions are kept, under a node that starts with `CONFLICT:`. Returns how many such
    /// conflicts there are.
    pub fn merge(&mut self, base: &Self, theirs: &Self) -> Result<usize, Error> {
        for version in [base, theirs] {
            version.file.check_mergeable(&base.file).at(version.path()).map_err(Error::of)?;
        }
        let merged = self.document.merge(&base.document, &theirs.document, None);
        Ok(merged.map_err(Error::of)?.conflicts)
    }
}
