//! The proposed format's packages, which are arranged as OpenDocument's are.

mod manifest;
mod parts;

pub use parts::{DECLARATION, META, SETTINGS, STYLES, VERSION, attachments};

use crate::formats::package::{MIME_TYPE_ENTRY, PackageLayout, with_entry};
use crate::formats::proposal::names::MIME_TYPE;
use crate::formats::root::root_tag;
use crate::outline::{Entries, Entry};
use parts::{CONTENT, MANIFEST};

pub fn is_signed(entries: &Entries) -> bool {
    entries.iter().any(|(name, _)| {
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

    fn document_candidates(&self, entries: &[Entry]) -> Vec<usize> {
        let names = entries.iter().map(|(name, _)| name).enumerate();
        let mut ranked: Vec<_> =
            names.filter_map(|(index, name)| Some((likelihood(name)?, index))).collect();
        ranked.sort();
        ranked.into_iter().map(|(_, index)| index).collect()
    }

    fn has_parts(&self, entries: &[Entry], index: usize, text: &str) -> bool {
        let is_content = root_tag(text).is_some_and(|root| root.name.ends_with("document-content"));
        let mime_type = entries.iter().position(|(name, _)| name == MIME_TYPE_ENTRY);
        is_content || mime_type.is_some_and(|found| found != index)
    }

    fn split(&self, text: String, entries: Entries) -> (String, Entries) {
        parts::split(text, entries)
    }

    fn join(&self, text: String, entries: &Entries) -> (String, Entries) {
        parts::join(text, entries)
    }

    fn with_manifest(&self, entries: &Entries) -> Entries {
        let manifest = manifest::listing(entries);
        let entries = with_entry(entries, MANIFEST, manifest.as_bytes().into());
        if entries.iter().any(|(name, _)| name == MIME_TYPE_ENTRY) {
            return entries;
        }
        with_entry(&entries, MIME_TYPE_ENTRY, MIME_TYPE.as_bytes().into())
    }
}
