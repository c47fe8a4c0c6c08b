//! What a journal writes, as the next editor finds it.

use super::leftovers::Survey;
use super::{Checkpoint, Journal, NewSecrets, Scope, editors, names, survey};
use crate::formats::FileKind;
use crate::outline::{Document, Edit};
use crate::progress::Progress;
use crate::storage::{Image, OpenFile, State, load};
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

/// An editor's share of storage, on a map whose one node says `original`.
struct Editing {
    _folder: tempfile::TempDir,
    state: State,
    path: PathBuf,
    document: Document,
    file: OpenFile,
}

impl Editing {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let state = State::at(folder.path());
        let path = folder.path().join("a.mm");
        fs::write(&path, "<map><node TEXT='original'/></map>").unwrap();
        let (document, file) = load(&path, &Progress::default()).unwrap();
        Self { _folder: folder, state, path, document, file }
    }

    fn start_journal(&self) -> Journal {
        Journal::start(&self.state, Some(&self.path)).unwrap()
    }

    fn record(&mut self, journal: &Journal, text: &str, new_secrets: NewSecrets) {
        let root = self.document.roots().next().unwrap();
        let edited = self.document.transact(None, |change| {
            change.edit(root, Edit::text(text))?;
            Ok(None)
        });
        edited.unwrap();
        let image = Image::of(&self.document, None).unwrap();
        let file = self.file.clone();
        journal.record(Checkpoint { file, image, cursor: Some("1".into()), new_secrets });
        assert!(journal.flush(Duration::from_secs(600)));
        assert!(journal.take_failure().is_none());
    }

    fn pending(&self) -> Survey {
        survey(&self.state, Scope::Pending(Some(&self.path)))
    }

    fn recovery_files(&self) -> Vec<PathBuf> {
        self.state.files_in(names::FOLDER).iter().map(fs::DirEntry::path).collect()
    }

    /// Waits for the lock too: a process that another test forks holds a copy of it until it
    /// starts its program.
    fn close(&self, journal: Journal) {
        drop(journal);
        for path in self.recovery_files() {
            fs::File::open(path).unwrap().lock_shared().unwrap();
        }
    }
}

fn root_texts(survey: &Survey) -> Vec<String> {
    let documents = survey.leftovers.iter().map(|leftover| leftover.document().unwrap());
    documents.map(|document| document.title(document.roots().next().unwrap())).collect()
}

#[test]
fn the_last_work_is_offered_once_its_editor_is_gone() {
    let mut editing = Editing::new();
    let journal = editing.start_journal();
    editing.record(&journal, "first", NewSecrets::None);
    editing.record(&journal, "second", NewSecrets::None);
    assert_eq!(editors(&editing.state, &editing.path), 1);
    assert_eq!(editing.pending().other_editors, 1);
    assert!(editing.pending().leftovers.is_empty());

    editing.close(journal);
    assert_eq!(editors(&editing.state, &editing.path), 0);
    let found = editing.pending();
    assert_eq!(root_texts(&found), ["second"]);
    assert_eq!(found.leftovers[0].cursor.as_deref(), Some("1"));
    assert!(found.leftovers[0].file.has_same_bytes(&editing.file));
    let stored = fs::read_to_string(&editing.recovery_files()[0]).unwrap();
    assert_eq!(stored.matches("original").count(), 1, "the source is stored once");
}

#[test]
fn a_record_that_is_cut_short_or_garbled_gives_way_to_the_one_before() {
    let mut editing = Editing::new();
    let journal = editing.start_journal();
    editing.record(&journal, "first", NewSecrets::None);
    let location = editing.recovery_files().remove(0);
    let end_of_first = fs::read(&location).unwrap().len();
    editing.record(&journal, "second", NewSecrets::None);
    editing.close(journal);

    let whole = fs::read_to_string(&location).unwrap();
    let cut_short = (end_of_first..whole.len()).map(|length| whole.as_bytes()[..length].to_vec());
    for damaged in cut_short.chain([whole.replace("second", "secund").into_bytes()]) {
        fs::write(&location, &damaged).unwrap();
        assert_eq!(root_texts(&editing.pending()), ["first"], "at {} bytes", damaged.len());
    }
}

#[test]
fn a_withheld_source_is_in_no_file() {
    let mut editing = Editing::new();
    let journal = editing.start_journal();
    editing.record(&journal, "first", NewSecrets::None);
    editing.record(&journal, "second", NewSecrets::Unsaved);
    editing.close(journal);
    assert_eq!(root_texts(&editing.pending()), ["second"]);
    for location in editing.recovery_files() {
        assert!(!fs::read_to_string(location).unwrap().contains("original"));
    }
}

#[test]
fn cleared_work_is_gone_and_work_set_aside_is_found_only_on_request() {
    let mut editing = Editing::new();
    let journal = editing.start_journal();
    editing.record(&journal, "kept", NewSecrets::None);
    journal.set_aside();
    editing.record(&journal, "saved since", NewSecrets::None);
    journal.clear();
    editing.close(journal);
    assert!(editing.pending().leftovers.is_empty());
    assert_eq!(root_texts(&survey(&editing.state, Scope::Everything)), ["kept"]);
    assert_eq!(editing.recovery_files().len(), 1);
}

#[test]
fn work_whose_file_was_taken_away_is_recorded_again() {
    let mut editing = Editing::new();
    let journal = editing.start_journal();
    editing.record(&journal, "first", NewSecrets::None);
    fs::remove_file(editing.recovery_files().remove(0)).unwrap();
    editing.record(&journal, "second", NewSecrets::None);
    fs::remove_file(editing.recovery_files().remove(0)).unwrap();
    journal.mend();
    editing.close(journal);
    assert_eq!(root_texts(&editing.pending()), ["second"]);
}

#[test]
fn a_file_from_a_later_version_is_reported_and_kept() {
    let editing = Editing::new();
    editing.close(editing.start_journal());
    let location = editing.recovery_files().remove(0);
    fs::write(&location, "foldmap recovery 2\n").unwrap();
    assert_eq!(editing.pending().unreadable.len(), 1);
    assert!(location.exists());
}

#[test]
fn the_released_names_of_file_kinds_are_still_read() {
    let names = r#"["map", "ergonotes", "single", "zipped", "package", "folder"]"#;
    let kinds: Vec<FileKind> = serde_json::from_str(names).unwrap();
    let extensions: Vec<_> = kinds.iter().map(|kind| kind.extensions()[0]).collect();
    assert_eq!(
        extensions,
        ["mm", "ergonotes", "freeplane", "freeplane.zip", "freeplanez", "freeplane.d"]
    );
}
