//! The result of a diff. Serialised, it is the JSON of `diff --json`, so no key is ever removed.

use crate::outline::compare::diff::aspect::Aspect;
use serde::{Serialize, Serializer};

#[derive(Debug, Serialize)]
pub struct Difference {
    pub kind: DifferenceKind,
    /// The position in the new document; for a removed node, in the old.
    pub node: String,
    pub id: Option<String>,
    pub path: String,
    /// The path that a moved node had.
    pub from: Option<String>,
    pub fields: Vec<ValueChange>,
}

impl Difference {
    pub(super) fn in_whole_file(fields: Vec<ValueChange>) -> Self {
        Self {
            kind: DifferenceKind::Changed,
            node: String::new(),
            id: None,
            path: "/".into(),
            from: None,
            fields,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum DifferenceKind {
    Added,
    Removed,
    /// To another parent.
    Moved,
    /// Among its siblings.
    Reordered,
    Changed,
}

#[derive(Debug, Serialize)]
pub struct ValueChange {
    pub field: Changed,
    pub old: String,
    pub new: String,
}

/// What a [`ValueChange`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Changed {
    Aspect(Aspect),
    /// Markup that foldmap keeps without understanding it.
    OtherMarkup,
    PackageEntries,
}

impl Changed {
    pub fn name(self) -> &'static str {
        match self {
            Self::Aspect(aspect) => aspect.name(),
            Self::OtherMarkup => "other markup",
            Self::PackageEntries => "package entries",
        }
    }
}

impl Serialize for Changed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
