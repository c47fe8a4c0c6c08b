//! Saving and undoing after any edits.

use super::edits::{apply, edits};
use super::fixtures::any_fixture;
use super::soundness::check_sound;
use crate::testing::check;
use proptest::prelude::*;

#[test]
fn a_save_reads_back_the_same_and_undo_gives_the_original_bytes() {
    check(150, (any_fixture(), edits(24)), |(fixture, edits)| {
        let mut bench = fixture.open();
        let log = apply(&mut bench, &edits);
        check_sound(&bench.editor.document, fixture.bytes, &log)?;

        while bench.editor.document.undo_step().is_some() {}
        bench.editor.document.drop_unsaved_folds();
        prop_assert!(bench.bytes() == fixture.bytes, "undo left other bytes: {}", log);
        prop_assert!(!bench.editor.document.has_unsaved_edits(), "still unsaved: {}", log);
        Ok(())
    });
}
