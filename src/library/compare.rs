//! Diff and three-way merge, by node.

use super::Outline;
use super::error::Error;
use crate::formats::Format;
use crate::outline::{Document, diff};
use crate::storage::{At, Fault, Image};

/// What happened to one node, or with the path `/` to the file as a whole.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    /// What happened between this outline and a newer one. Folds and times do not count. An
    /// encrypted branch is compared as a whole, even while it is unlocked.
    pub fn diff(&self, new: &Self) -> Result<Vec<Difference>, Error> {
        let old_stand_in = self.stand_in_for_diff(new).at(self.path()).map_err(Error::of)?;
        let new_stand_in = new.stand_in_for_diff(self).at(new.path()).map_err(Error::of)?;
        let old = old_stand_in.as_ref().unwrap_or(&self.document);
        let new = new_stand_in.as_ref().unwrap_or(&new.document);
        let found = diff::diff(old, new, diff::Options::default());
        Ok(found.into_iter().map(Difference::of).collect())
    }

    /// `None` if the document can be compared as it is.
    fn stand_in_for_diff(&self, other: &Self) -> Result<Option<Document>, Fault> {
        let Self { document, file, .. } = self;
        document.check_sizes()?;
        if file.holds_nothing(document) {
            return Ok(Some(Format::of(&other.document).empty()?));
        }
        // An edit inside an unlocked branch reaches its ciphertext only in what a save would write.
        if document.all().any(|node| document.is_unlocked(node)) {
            return Ok(Some(Image::of(document, None)?.parse(Format::of(document))?));
        }
        Ok(None)
    }

    /// Brings in what changed from `base` to `theirs`. Where both sides changed the same thing,
    /// both versions are kept, under a node that starts with `CONFLICT:`. Returns how many such
    /// conflicts there are. All three must be in one editable format, and none damaged.
    pub fn merge(&mut self, base: &Self, theirs: &Self) -> Result<usize, Error> {
        for version in [base, &*self, theirs] {
            version.check_mergeable(base).at(version.path()).map_err(Error::of)?;
        }
        let base_stand_in = base.stand_in_for_merge(self)?;
        let their_stand_in = theirs.stand_in_for_merge(self)?;
        let base = base_stand_in.as_ref().unwrap_or(&base.document);
        let theirs = their_stand_in.as_ref().unwrap_or(&theirs.document);
        let merged = self.document.merge(base, theirs, None).map_err(Error::of)?;
        Ok(merged.conflicts)
    }

    fn check_mergeable(&self, base: &Self) -> Result<(), Fault> {
        self.document.check_sizes()?;
        self.file.check_mergeable(&base.file)
    }

    /// `None` if the document can be merged into `ours` as it is.
    fn stand_in_for_merge(&self, ours: &Self) -> Result<Option<Document>, Error> {
        let repackaged = self.file.repackage_for_merge(&self.document, ours.file.kind());
        repackaged.at(self.path()).map_err(Error::of)
    }
}
