//! A long text, of which the text area sees only a window, edits just as a short one does.

use super::*;
use crate::testing;
use proptest::prelude::*;
use proptest::sample::select;

fn press(input: &mut TextInput, keys: &str) {
    for name in keys.split(' ') {
        input.handle(Key::parse(name).unwrap());
    }
}

fn numbered_lines(count: usize) -> String {
    (0..count).map(|number| format!("line {number}")).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_text_area_stays_small_in_a_text_of_many_lines() {
    let mut input = TextInput::new(&numbered_lines(70_000));
    press(&mut input, "! Ctrl-Home ? PgDn PgDn PgDn Home x");
    assert!(input.area().lines().len() < 400);
    let text = input.text();
    assert!(text.starts_with("?line 0\n") && text.ends_with("line 69999!"));
    assert!(text.contains("\nxline 117\n"));
}

#[test]
fn a_selection_and_undo_reach_past_the_window() {
    let text = numbered_lines(70_000);
    let mut input = TextInput::new(&text);
    press(&mut input, "! Left Ctrl-Shift-Home Shift-Right");
    assert_eq!(input.selected_text().as_deref(), Some(&text[1..]));
    press(&mut input, "Delete");
    assert_eq!(input.text(), "l!");
    press(&mut input, "Ctrl-_ Ctrl-_");
    assert!(!input.is_changed());
}

#[test]
fn the_cursor_reaches_every_column_of_a_very_long_line() {
    let mut input = TextInput::new(&"a".repeat(66_000));
    press(&mut input, "Left Backspace b Home c End d");
    assert!(input.is_too_large());
    assert_eq!(input.text(), format!("c{}bad", "a".repeat(65_998)));
}

#[test]
fn undoing_everything_gives_the_first_text_and_redo_makes_up_no_other() {
    const KEYS: &[&str] = &[
        "x",
        "é",
        "Backspace",
        "Alt-d",
        "Ctrl-K",
        "Ctrl-Y",
        "PgUp",
        "PgUp PgUp PgUp",
        "PgDn",
        "Shift-PgUp Shift-PgUp Shift-PgUp",
        "Ctrl-Home",
        "Ctrl-End",
        "Ctrl-Shift-End",
        "Ctrl-_",
        "Ctrl-_ Ctrl-_",
        "Ctrl-R",
    ];
    testing::check(40, prop::collection::vec(select(KEYS), 0..16), |script| {
        let mut input = TextInput::new(&numbered_lines(300));
        input.resize(Size::new(30, 30));
        let mut seen = vec![input.text()];
        for keys in script {
            // Typing over a selection takes two steps.
            if let Some(selected) = input.selection() {
                let before = input.shown_between(Caret::default()..selected.start);
                seen.push(before + &input.shown_between(selected.end..input.window.end()));
            }
            press(&mut input, keys);
            let is_history = keys.contains("Ctrl-_") || keys == "Ctrl-R";
            prop_assert!(!is_history || seen.contains(&input.text()));
            seen.push(input.text());
        }
        press(&mut input, &["Ctrl-_"; 40].join(" "));
        prop_assert!(!input.is_changed());
        Ok(())
    });
}
