//! Words typed past a question, or past a field that did not open, do nothing.

use super::{Bench, map_of};
use std::time::Duration;

/// An editor with an unsaved edit, whose file another program has just changed in the same place.
fn in_conflict() -> Bench {
    let mut bench = Bench::new("R[a]");
    bench.keys("je!<Esc>").write_outside(&map_of("R[a]").replace("\"a\"", "\"theirs\""));
    bench
}

impl Bench {
    /// Lets time go by until a dialog opens, and not a moment longer.
    fn until_asked(&mut self) -> &mut Self {
        while self.editor.dialogs.is_empty() {
            self.now = self.now.max(self.editor.deadline()) + Duration::from_millis(1);
            self.editor.tick(self.now);
        }
        self
    }
}

#[test]
fn a_change_on_disk_waits_until_typing_has_paused() {
    let mut bench = in_conflict();
    for _ in 0..20 {
        bench.now += Duration::from_millis(200);
        bench.type_on("k");
        bench.editor.tick(bench.now);
        assert!(bench.editor.dialogs.is_empty());
    }
    bench.idle().expect("*R[a!]", "conflict with yours");
}

#[test]
fn a_question_that_has_only_just_appeared_gives_way_and_comes_back() {
    let mut bench = in_conflict();
    bench.until_asked().type_on("onew door<Enter>").expect("R[a!,*new door]", "");
    bench.idle().expect("R[a!,*new door]", "conflict with yours");
    assert!(bench.on_disk().contains("theirs"));
}

#[test]
fn no_word_answers_a_question_that_came_while_the_user_looked_away() {
    for word in ["onew door<Enter>", "oyes<Enter>", "ry", "e more<Esc>dd"] {
        let mut bench = in_conflict();
        bench.idle().keys(word).expect("R[*a!]", "keys are ignored");
        assert!(bench.on_disk().contains("theirs"), "{word}");
    }
}

#[test]
fn overwriting_takes_a_second_and_different_key() {
    let mut bench = in_conflict();
    bench.idle().keys("o").keys("o").expect("R[*a!]", "Overwrite the file");
    bench.keys("n").expect("R[*a!]", "conflict with yours");
    assert!(bench.on_disk().contains("theirs"));
    assert!(bench.keys("o").keys("y").on_disk().contains("a!"));
}

#[test]
fn words_for_a_field_that_the_format_lacks_are_not_commands() {
    let mut bench =
        Bench::new("<ergonotes><nodes><node name='a'/><node name='b'/></nodes></ergonotes>");
    bench.keys("Ddo not cut<Enter>").expect("*a,b", "cannot hold details");
    bench.type_on("j").expect("a,*b", "<>");
    bench.keys("D").keys("k").expect("*a,b", "<>");
}
