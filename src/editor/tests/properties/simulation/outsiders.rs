//! The writers that are not editors: a script that edits and merges, and another machine.

use super::disk::FileCopy;
use super::ledger::{Home, Secrecy};
use super::reading::{Word, Words, unlock_all};
use super::shared::Shared;
use crate::outline::{Edit, NodeId, Prose, Refusal, Transaction, prose};
use crate::progress::Progress;
use crate::storage::{self, Fault, Lock, Overwrite, State};
use crate::text::rich::Markers;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// Adds a node, or a word to a text or a note, in the way that `foldmap set` does. A word that
/// could not be saved is owed to nobody, as the script was told so.
pub fn add_word(shared: &mut Shared, path: &Path, state: Option<&State>) -> Result<Word> {
    let lock = Lock::acquire(path)?;
    let (mut document, mut file) = storage::load(path, &Progress::default())?;
    unlock_all(&mut document);
    let markers = document.conflicts();
    let nodes: Vec<_> = document.all().filter(|node| !markers.contains(node)).collect();
    let node = shared.random.choice(nodes).context("there is no node")?;
    let field = shared.pick(&[None, Some(Prose::Text), Some(Prose::Note)]);
    let home = if field.is_some() { shared.home_on(&document, node) } else { Home::Name };
    let is_secret = document.is_secret(node) || (field.is_none() && document.is_unlocked(node));
    let secrecy = if is_secret { Secrecy::Always } else { Secrecy::Clear };
    let word = shared.ledger.new_word(home, secrecy);
    let name = shared.describe(&document, node);
    shared.log(format!("adds {word} to {} of {name}", field.map_or("the children", Prose::name)));

    let mut edit_and_save = || -> Result<()> {
        document.transact(None, |change| write_word(change, node, field, word).map(|()| None))?;
        Ok(file.save(&document, None, Overwrite::IfUnchanged, &lock, state)?)
    };
    edit_and_save().inspect_err(|_| shared.ledger.excuse(&Words::from([word])))?;
    Ok(word)
}

fn write_word(
    change: &mut Transaction,
    node: NodeId,
    field: Option<Prose>,
    word: Word,
) -> Result<(), Refusal> {
    let Some(field) = field else {
        let child = change.add(change.spot_under(node))?;
        return change.edit(child, Edit::text(word.to_string()));
    };
    let old = change.content(node).prose(field).map(|body| body.plain()).unwrap_or_default();
    prose::write(change, node, field, &format!("{old} {word}"), Markers::Off).map(drop)
}

/// A copy of the file that the script has edited, as on a branch in git, and will merge back.
pub struct Branch {
    base: PathBuf,
    edited: PathBuf,
    words: Words,
}

impl Branch {
    pub fn begin(shared: &mut Shared, file: &Path, folder: &Path) -> Self {
        let name = file.file_name().unwrap();
        let base = folder.join("base").join(name);
        let edited = folder.join("edited").join(name);
        let copy = FileCopy::of(file);
        copy.put_at(&base);
        copy.put_at(&edited);
        let words = (0..2).filter_map(|_| add_word(shared, &edited, None).ok()).collect();
        Self { base, edited, words }
    }

    pub fn merge(self, shared: &mut Shared, file: &Path, state: &State) -> Result<()> {
        let merged = storage::merge_files([&self.base, file, &self.edited], file, Some(state));
        if merged.is_err() {
            self.abandon(shared);
        }
        match merged {
            // Under an encrypted root there is no place for a conflict, so nothing is merged.
            Err(storage::Error { fault: Fault::Refused(refusal), .. })
                if refusal == Refusal::Locked || refusal.to_string().contains("the whole map") =>
            {
                shared.log(refusal.to_string());
                Ok(())
            }
            merged => Ok(merged.map(drop)?),
        }
    }

    pub fn abandon(self, shared: &mut Shared) {
        shared.ledger.excuse(&self.words);
    }
}
