//! The proposed format's packages, which are arranged as OpenDocument's are.

mod manifest;
mod parts;
mod single;

pub use parts::{
    DECLARATION, META, SETTINGS, STYLES, VERSION, attachments, blank_part, has_parts,
    unreadable_parts,
};

use crate::formats::package::{MIME_TYPE_ENTRY, PackageLayout, with_entry};
use crate::formats::proposal::names::MIME_TYPE;
use crate::outline::{Entries, PackageEntry};
use parts::{CONTENT, MANIFEST};

pub fn is_signed(entries: &Entries) -> bool {
    entries.iter().any(|PackageEntry { name, .. }| {
        name.starts_with("META-INF/") && (name.ends_with("signatures.xml") || name.ends_with(".SF"))
    })
}

pub struct OpenDocumentLayout;

/// How likely an entry is to hold the nodes, by its name. The likeliest sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    Content,
    SingleDocument,
    OtherXml,
}

fn likelihood(name: &str) -> Option<Likelihood> {
    if name == CONTENT {
        Some(Likelihood::Content)
    } else if name.ends_with(".freeplane") {
        Some(Likelihood::SingleDocument)
    } else if name.ends_with(".xml") || !name.contains('.') {
        Some(Likelihood::OtherXml)
    } else {
        None
    }
}

impl PackageLayout for OpenDocumentLayout {
    fn content_entry(&self) -> &'static str {
        CONTENT
    }

    fn manifest_entry(&self) -> &'static str {
        MANIFEST
    }

    fn document_candidates(&self, entries: &[PackageEntry]) -> Vec<usize> {
        let names = entries.iter().map(|entry| &entry.name).enumerate();
        let mut ranked: Vec<_> =
            names.filter_map(|(index, name)| Some((likelihood(name)?, index))).collect();
        ranked.sort();
        // If a package's content is damaged, a document that is embedded in it is no substitute.
        if entries.iter().any(|entry| entry.name == MANIFEST)
            && entries.iter().any(|entry| entry.name == CONTENT)
        {
            ranked.truncate(1);
        }
        ranked.into_iter().map(|(_, index)| index).collect()
    }

    fn has_parts(&self, entries: &[PackageEntry], text: &str) -> bool {
        has_parts(text, entries)
    }

    fn split(&self, text: String, entries: Entries) -> (String, Entries) {
        single::split(text, entries)
    }

    fn join(&self, text: String, entries: &Entries) -> (String, Entries) {
        single::join(text, entries)
    }

    fn with_manifest(&self, entries: &Entries) -> Entries {
        let manifest = manifest::listing(entries);
        let entries = with_entry(entries, MANIFEST, manifest.as_bytes().into());
        if entries.iter().any(|entry| entry.name == MIME_TYPE_ENTRY) {
            return entries;
        }
        with_entry(&entries, MIME_TYPE_ENTRY, MIME_TYPE.as_bytes().into())
    }
}
