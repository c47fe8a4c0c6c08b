//! How a document was packed, so that a save can pack it the same way.

use crate::formats::package::PackageLayout;
use crate::formats::{self, FileKind};
use crate::outline::Entries;
use crate::storage::error::Fault;
use crate::storage::image::Image;
use crate::storage::read::check_room;
use std::path::Path;
use std::sync::Arc;

#[derive(Clone)]
pub struct Packing {
    pub kind: FileKind,
    /// The entry that holds the nodes.
    pub main_entry: String,
    /// The archive as it was last read or written.
    pub archive: Option<Arc<[u8]>>,
}

impl Packing {
    /// For a file that has not been written yet.
    pub fn new(kind: FileKind, path: &Path) -> Self {
        Self { kind, main_entry: kind.main_entry(&formats::title_of(path)), archive: None }
    }

    pub fn contents(&self, image: &Image) -> Result<PackageContents, Fault> {
        check_room(image.snapshot.texts().map(str::len).sum())?;
        let layout = self.kind.parts_layout();
        let others = match layout {
            Some(layout) => layout.with_manifest(&image.entries),
            None => image.entries.clone(),
        };
        let main_entry = self.main_entry.clone();
        Ok(PackageContents { main_entry, main_bytes: image.snapshot.to_bytes(), others, layout })
    }
}

/// Everything that goes into a package.
pub struct PackageContents {
    main_entry: String,
    main_bytes: Vec<u8>,
    others: Entries,
    layout: Option<&'static dyn PackageLayout>,
}

#[derive(Clone, Copy)]
pub struct PackageFile<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
    pub role: FileRole,
}

/// In the order in which a folder is written: each after the files that it refers to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum FileRole {
    Other,
    Content,
    Manifest,
}

impl PackageContents {
    /// The main entry first.
    pub fn files(&self) -> Vec<PackageFile<'_>> {
        let mut files = vec![self.file(&self.main_entry, &self.main_bytes)];
        files.extend(self.others.iter().map(|entry| self.file(&entry.name, &entry.bytes)));
        files
    }

    fn file<'a>(&self, name: &'a str, bytes: &'a [u8]) -> PackageFile<'a> {
        let role = match self.layout {
            Some(layout) if name == layout.content_entry() => FileRole::Content,
            Some(layout) if name == layout.manifest_entry() => FileRole::Manifest,
            _ => FileRole::Other,
        };
        PackageFile { name, bytes, role }
    }
}

impl PackageFile<'_> {
    /// An archive may list a folder as an entry of its own.
    pub fn is_folder(&self) -> bool {
        self.name.ends_with('/')
    }
}
