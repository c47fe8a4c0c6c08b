//! `cat` and `check`.

use super::arguments::{Cat, Check};
use super::{
    Keyring, Outcome, Status, complain, find, is_closed_pipe, load, metered, note_damage, print,
};
use crate::formats::export::{Export, Selection};
use crate::outline::{NodeId, Position, check};
use crate::text;

pub fn cat(cat: &Cat) -> Outcome {
    let (mut document, file) = load(&cat.file)?;
    Keyring::read(&cat.passwords)?.unlock(&mut document, &cat.file)?;
    let top =
        cat.node.as_ref().map_or(Ok(NodeId::DOCUMENT), |node| find(&document, node, &cat.file))?;
    let (depth, format) = (cat.depth.unwrap_or(usize::MAX), file.format_key(&document));
    let selection = Selection { document: &document, top, depth, with_notes: cat.notes, format };
    print(|out| if cat.json { Export::Json } else { Export::Text }.write(&selection, out))?;
    Ok(note_damage(&cat.file, &file))
}

pub fn check(check: &Check) -> Outcome {
    let check_one = |path: &std::path::PathBuf| -> Outcome {
        let (document, file) = load(path)?;
        // The places in a repaired or imported document are not those of the file.
        let (findings, status) = match file.damage {
            Some(damage) => {
                (vec![(damage.position, format!("damaged: {}", damage.cause))], Status::Found)
            }
            None if file.import.is_some() || file.is_blank => (Vec::new(), Status::Fine),
            None => {
                let warnings = metered("checking", &[], |_| check::warnings(&document))
                    .into_iter()
                    .map(|(place, said)| (place, format!("warning: {said}")));
                (warnings.collect(), if check.strict { Status::Found } else { Status::Fine })
            }
        };
        let line = |(Position { line, column }, said): &(Position, String)| {
            format!("{}:{line}:{column}: {said}", path.display())
        };
        print(|out| {
            findings
                .iter()
                .try_for_each(|finding| writeln!(out, "{}", text::harmless(&line(finding))))
        })?;
        Ok(if findings.is_empty() { Status::Fine } else { status })
    };
    check.files.iter().try_fold(Status::Fine, |worst, path| match check_one(path) {
        Err(error) if is_closed_pipe(&error) => Err(error),
        outcome => Ok(worst.max(outcome.unwrap_or_else(|error| complain(&error)))),
    })
}
