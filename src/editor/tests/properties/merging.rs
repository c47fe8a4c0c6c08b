//! Merging two versions that each had any edits.

use super::edits::{KeyedEdit, TYPED_WORD, apply, edits};
use super::fixtures::{Fixture, any_fixture};
use super::soundness::{as_saved, check_sound, first_difference, json};
use crate::outline::Document;
use crate::storage;
use crate::testing::check;
use proptest::prelude::*;
use regex::Regex;
use std::sync::LazyLock;

#[derive(Debug)]
struct Versions {
    base: Fixture,
    ours: Vec<KeyedEdit>,
    theirs: Vec<KeyedEdit>,
    /// Whether ours is read from a file, as for git, or is still open in the editor.
    is_ours_saved: bool,
}

fn versions() -> impl Strategy<Value = Versions> {
    (any_fixture(), edits(10), edits(10), any::<bool>()).prop_map(
        |(base, ours, theirs, is_ours_saved)| Versions { base, ours, theirs, is_ours_saved },
    )
}

fn typed_words(document: &Document) -> Vec<String> {
    static WORD: LazyLock<Regex> = LazyLock::new(|| Regex::new(TYPED_WORD).unwrap());
    WORD.find_iter(&json(document)).map(|word| word.as_str().to_owned()).collect()
}

#[test]
fn a_merge_is_sound_and_loses_no_typed_word() {
    check(150, versions(), |versions| {
        let mut ours = versions.base.open();
        let mut theirs = versions.base.open();
        let our_log = apply(&mut ours, &versions.ours);
        let their_log = apply(&mut theirs, &versions.theirs);
        let log = format!("\nours: {our_log}\ntheirs: {their_log}");
        let base = versions.base.open().editor.document;
        let theirs = as_saved(&theirs.editor.document);
        let mut merged = ours.editor.document;
        if versions.is_ours_saved {
            merged = as_saved(&merged);
        }
        let typed = [typed_words(&merged), typed_words(&theirs)].concat();
        let json_before = json(&merged);
        let steps_before = merged.steps();

        let conflicts = merged.merge(&base, &theirs, None).expect(&log).conflicts;
        check_sound(&merged, versions.base.bytes, &log)?;
        let kept = typed_words(&merged);
        prop_assert_eq!(typed.iter().find(|word| !kept.contains(word)), None, "{}", log);
        prop_assert_eq!(merged.conflicts().is_empty(), conflicts == 0, "{}", log);

        while merged.steps() > steps_before {
            merged.undo_step();
        }
        prop_assert_eq!(json(&merged), json_before, "{}", log);

        // Merged into the base itself, their changes give their version.
        let mut unchanged = as_saved(&base);
        let conflicts = unchanged.merge(&base, &theirs, None).expect(&log).conflicts;
        prop_assert_eq!(conflicts, 0, "{}", log);
        prop_assert_eq!(first_difference(&unchanged, &theirs), None, "{}", log);
        Ok(())
    });
}

#[test]
fn a_merge_with_an_unchanged_side_gives_the_other_side_s_bytes() {
    check(20, (any_fixture(), edits(10)), |(fixture, edits)| {
        let mut bench = fixture.open();
        let log = apply(&mut bench, &edits);
        let base = &bench.path;
        let changed = &bench.folder.path().join("changed");
        let out = &bench.folder.path().join("out");
        std::fs::write(changed, bench.bytes()).unwrap();
        for (ours, theirs) in [(base, changed), (changed, base)] {
            let conflicts = storage::merge_files([base, ours, theirs], out, None).unwrap();
            prop_assert_eq!(conflicts, 0, "{}", log);
            prop_assert!(std::fs::read(out).unwrap() == bench.bytes(), "other bytes: {}", log);
        }
        Ok(())
    });
}
