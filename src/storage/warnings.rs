//! What to tell someone whose script reads or writes a file. The editor has its own words.

use super::file::OpenFile;
use super::lock::freeplane_user;
use crate::outline::Document;
use crate::text;
use std::path::Path;

const LONGEST_USER: usize = 40;

/// One for each part of a package that cannot be read.
pub fn warnings_after_loading(document: &Document, path: &Path) -> Vec<String> {
    let parts = document.dialect().unreadable_parts(document.entries());
    parts.iter().map(|part| format!("{}: {part}", path.display())).collect()
}

/// A damaged file has lost what could not be read of it, and so has any conversion of it.
pub fn damage_as_loss(file: &OpenFile) -> Option<String> {
    file.damage.map(|damage| format!("the file is damaged at {damage}"))
}

pub fn freeplane_warning(path: &Path) -> Option<String> {
    let user = freeplane_user(path)?;
    Some(format!(
        "{}: Freeplane has this map open and locked, for {}; \
         reload it there, or its next save will replace this change",
        path.display(),
        text::shorten(&user, LONGEST_USER)
    ))
}

pub fn warnings_before_saving(document: &Document, path: &Path) -> Vec<String> {
    let mut warnings = Vec::new();
    if document.has_unsaved_edits() && document.is_signed() {
        let name = path.display();
        warnings.push(format!("{name}: the package was signed, and its signature no longer holds"));
    }
    warnings.extend(freeplane_warning(path));
    warnings
}
