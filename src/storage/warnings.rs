//! What to tell someone whose script is about to write a file. The editor asks questions instead.

use super::lock::freeplane_user;
use crate::outline::Document;
use crate::text;
use std::path::Path;

const LONGEST_USER: usize = 40;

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
