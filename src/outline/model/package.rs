//! The files that lie beside a document in its package.

use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PackageEntry {
    /// The path within the package.
    pub name: String,
    pub bytes: Arc<[u8]>,
}

/// The other files of the package that a document is in, in order.
pub type Entries = Arc<Vec<PackageEntry>>;
