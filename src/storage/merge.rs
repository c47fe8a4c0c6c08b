//! Merging three files into one.

use super::{At, Error, Fault, Lock, OpenFile, Overwrite, State, load, repackage};
use crate::formats::Format;
use crate::outline::{Document, Refusal, Report};
use crate::parallel;
use crate::progress::Progress;
use std::path::Path;

type Loaded = (Document, OpenFile);

/// Loads two files at once.
pub fn load_both(first: &Path, second: &Path) -> Result<[Loaded; 2], Error> {
    let progress = Progress::default();
    let size = second.metadata().map_or(0, |found| found.len() as usize);
    let (first, second) =
        parallel::both(size, || load(first, &progress), || load(second, &progress));
    Ok([first?, second?])
}

/// An empty file, such as git gives for one that is new, holds no nodes.
pub fn or_nothing((document, file): Loaded, format: Format) -> Result<Document, Refusal> {
    if file.is_blank { format.empty() } else { Ok(document) }
}

/// Returns how many conflicts are marked in `output`.
pub fn merge_files(
    [base_path, our_path, their_path]: [&Path; 3],
    output: &Path,
    state: Option<&State>,
) -> Result<usize, Error> {
    let lock = Lock::acquire(output)?;
    let ([base, theirs], (mut document, mut file)) =
        (load_both(base_path, their_path)?, load(our_path, &Progress::default())?);
    for (path, version) in [(base_path, &base.1), (our_path, &file), (their_path, &theirs.1)] {
        version.check_editable().at(path)?;
        if version.is_blank && !base.1.is_blank {
            return Err(Refusal::because(
                "the file is empty, which is more likely a fault than a change",
            ))
            .at(path);
        }
    }
    let (flavour, mut conflicts) = (file.flavour(), 0);
    if file.has_same_bytes(&base.1) && (file.is_blank || theirs.1.flavour() == flavour) {
        (document, file) = (theirs.0, file.repacked_like(&theirs.1));
    } else if !theirs.1.has_same_bytes(&base.1) && !theirs.1.has_same_bytes(&file) {
        let like_ours = |(version, source): Loaded| -> Result<Document, Fault> {
            match source.flavour().format() {
                _ if source.is_blank => Ok(flavour.format().empty()?),
                format if format != flavour.format() => {
                    Err(Refusal::because("not in the format of ours; convert it first").into())
                }
                _ => Ok(repackage(&version, &source, flavour, false, &mut Report::default())?
                    .unwrap_or(version)),
            }
        };
        let (base, theirs) = (like_ours(base).at(base_path)?, like_ours(theirs).at(their_path)?);
        conflicts = document.merge(&base, &theirs, None).at(our_path)?.conflicts;
    }
    match file.is_same_file(output) {
        true => file.save(&document, None, Overwrite::IfUnchanged, &lock, state)?,
        false => file.moved_to(output, file.flavour()).save(
            &document,
            None,
            Overwrite::Always,
            &lock,
            state,
        )?,
    }
    Ok(conflicts)
}
