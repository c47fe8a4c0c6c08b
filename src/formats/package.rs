//! What storage needs to know about a package, whatever its format.
//!
//! A package is a list of named entries, in a zip archive or a folder. One entry holds the nodes;
//! the others are further parts of the document, and attachments.

use crate::outline::{Entries, PackageEntry};
use crate::xml::Codec;
use std::sync::Arc;

/// The entry that names an archive's format. Programs look for it at a fixed offset, so it is
/// written first and is not compressed.
pub const MIME_TYPE_ENTRY: &str = "mimetype";

/// How one format arranges its packages.
pub trait PackageLayout: Sync {
    /// The entry that holds the nodes, in a package with parts.
    fn content_entry(&self) -> &'static str;

    /// The entry that lists the others.
    fn manifest_entry(&self) -> &'static str;

    /// The places in `entries` of those that may hold the nodes, the likeliest first.
    fn document_candidates(&self, entries: &[PackageEntry]) -> Vec<usize>;

    /// Whether the document among `entries` whose text is given is one part of several.
    fn has_parts(&self, entries: &[PackageEntry], text: &str) -> bool;

    /// A single document as a package's content, and `entries` with its other parts added.
    fn split(&self, text: String, entries: Entries) -> (String, Entries);

    /// A package's content and parts as a single document, and the attachments left over.
    fn join(&self, text: String, entries: &Entries) -> (String, Entries);

    /// The entries to write beside the content, with the manifest brought up to date.
    fn with_manifest(&self, entries: &Entries) -> Entries;
}

/// An entry's text, in whatever encoding it has.
pub fn entry_text(entries: &[PackageEntry], name: &str) -> Option<String> {
    let PackageEntry { bytes, .. } = entries.iter().find(|entry| entry.name == name)?;
    let (text, _) = Codec::decode(bytes.to_vec());
    Some(text)
}

/// The entries with one replaced, or else added at the end.
pub fn with_entry(entries: &Entries, name: &str, bytes: Arc<[u8]>) -> Entries {
    let mut entries = entries.to_vec();
    match entries.iter_mut().find(|entry| entry.name == name) {
        Some(entry) => entry.bytes = bytes,
        None => entries.push(PackageEntry { name: name.to_owned(), bytes }),
    }
    Arc::new(entries)
}

/// Adds a file under `folder`, with a number if the name is taken. Returns its entry name.
pub fn attach(entries: &mut Entries, folder: &str, file_name: &str, bytes: Arc<[u8]>) -> String {
    let file_name = file_name.replace(|c: char| c.is_control() || "/\\:".contains(c), "_");
    let is_taken = |name: &str| entries.iter().any(|held| held.name == name && held.bytes != bytes);
    let mut name = format!("{folder}/{file_name}");
    let mut number = 1;
    while is_taken(&name) {
        number += 1;
        name = format!("{folder}/{number}-{file_name}");
    }
    *entries = with_entry(entries, &name, bytes);
    name
}

/// The media type of a file, by its extension.
pub fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "xml" => "text/xml",
        "rdf" => "application/rdf+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "svg" => "image/svg+xml",
        "pdf" => "application/pdf",
        "groovy" => "text/x-groovy",
        "txt" => "text/plain",
        _ => "application/octet-stream",
    }
}
