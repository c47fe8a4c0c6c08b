//! What is owed for each word that was typed.
//!
//! A word must end up in the file or in recovery, on the node where it was typed. If a stale copy
//! or an overwrite pushed it out of the file, a version will do. It is owed no more once
//!
//! - a user has removed it: by cutting, undoing, settling its conflict, or discarding their work;
//! - its editor was killed, or hung up on with a full disk, before the next pause;
//! - it was only among the versions when a save with a newly encrypted branch removed those;
//! - it came from elsewhere, and was replaced again with no editor there to see that.
//!
//! A word typed inside an encrypted branch is in no file in clear, until a user takes it out. One
//! that was encrypted later is in no version from the next save on, unless a conflict or a stale
//! copy puts it in the file in clear again.

use super::reading::{Reading, Sighting, Word, Words};
use anyhow::{Result, bail};
use std::collections::BTreeSet;

/// One run of an editor, from opening the file to its end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run(pub usize);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Secrecy {
    Clear,
    /// It was typed inside an encrypted branch.
    Always,
    /// It was in clear, and its encryption has not been saved yet.
    Unsaved,
    Saved,
}

/// Where a word belongs.
#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    /// It is the text that its node was made with, by which the node is known.
    Name,
    OnNodeNamed(Word),
    /// Its node has no name.
    Anywhere,
}

struct Account {
    home: Home,
    secrecy: Secrecy,
    /// Whoever removed it may bring it back, and then it is owed again.
    removed_by: BTreeSet<Run>,
    is_excused: bool,
    is_displaced: bool,
    /// Whether it came from elsewhere, and no foldmap here has saved it.
    is_foreign: bool,
}

#[derive(Default)]
pub struct Ledger {
    accounts: Vec<Account>,
}

impl Ledger {
    pub fn new_word(&mut self, home: Home, secrecy: Secrecy) -> Word {
        self.accounts.push(Account {
            home,
            secrecy,
            removed_by: BTreeSet::new(),
            is_excused: false,
            is_displaced: false,
            is_foreign: false,
        });
        Word(self.accounts.len() - 1)
    }

    /// The name among the words of a node's text.
    pub fn name_among(&self, words: &[Word]) -> Option<Word> {
        words.iter().copied().find(|word| self.accounts[word.0].home == Home::Name)
    }

    fn update(&mut self, words: &Words, change: impl Fn(&mut Account)) {
        for word in words {
            change(&mut self.accounts[word.0]);
        }
    }

    fn words_where(&self, holds: impl Fn(&Account) -> bool) -> Words {
        (0..self.accounts.len()).filter(|&index| holds(&self.accounts[index])).map(Word).collect()
    }

    pub fn note_removed(&mut self, words: &Words, run: Run) {
        self.update(words, |account| _ = account.removed_by.insert(run));
    }

    pub fn note_brought_back(&mut self, words: &Words, run: Run) {
        self.update(words, |account| _ = account.removed_by.remove(&run));
    }

    pub fn excuse(&mut self, words: &Words) {
        self.update(words, |account| account.is_excused = true);
    }

    /// For when the file is replaced by something that was not made from it.
    pub fn note_displaced(&mut self, words: &Words) {
        self.update(words, |account| account.is_displaced = true);
        let encrypted = &self.with_secrecy(Secrecy::Unsaved) | &self.with_secrecy(Secrecy::Saved);
        self.set_secrecy(&encrypted, Secrecy::Clear);
    }

    pub fn displaced(&self) -> Words {
        self.words_where(|account| account.is_displaced)
    }

    pub fn note_foreign(&mut self, words: &Words) {
        self.update(words, |account| account.is_foreign = true);
    }

    pub fn note_saved(&mut self, words: &Words) {
        self.update(words, |account| account.is_foreign = false);
    }

    pub fn foreign(&self) -> Words {
        self.words_where(|account| account.is_foreign)
    }

    pub fn set_secrecy(&mut self, words: &Words, secrecy: Secrecy) {
        self.update(words, |account| account.secrecy = secrecy);
    }

    pub fn with_secrecy(&self, secrecy: Secrecy) -> Words {
        self.words_where(|account| account.secrecy == secrecy)
    }

    fn is_at_home(&self, sighting: &Sighting) -> bool {
        let name = match self.accounts[sighting.word.0].home {
            Home::Name => sighting.word,
            Home::OnNodeNamed(name) => name,
            Home::Anywhere => return true,
        };
        // A marker's sentence may name a node too.
        let is_mention = name == sighting.word && !sighting.markers.is_empty();
        sighting.beside.contains(&name) || sighting.is_in_draft || is_mention
    }

    pub fn check_homes(&self, reading: &Reading) -> Result<()> {
        match reading.sightings.iter().find(|sighting| !self.is_at_home(sighting)) {
            Some(astray) => bail!("{} is on the wrong node: {:?}", astray.word, astray.beside),
            None => Ok(()),
        }
    }

    /// `at_hand` is in the file or in recovery.
    pub fn check_nothing_lost(&self, at_hand: &Words, in_versions: &Words) -> Result<()> {
        let owed = self.words_where(|account| !account.is_excused && account.removed_by.is_empty());
        for word in owed.difference(at_hand) {
            if !in_versions.contains(word) {
                bail!("{word} is lost");
            }
            if !self.accounts[word.0].is_displaced {
                bail!("{word} is only in a version, though nothing replaced the file");
            }
        }
        Ok(())
    }
}
