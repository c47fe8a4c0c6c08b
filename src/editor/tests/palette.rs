//! What the palette runs for what is typed.

use super::{Bench, map_of};
use crate::editor::commands;
use std::collections::HashSet;

#[test]
fn names_and_aliases_come_before_prefixes() {
    for (typed, first) in [
        ("w", "save"),
        ("W", "save"),
        ("write", "save"),
        ("wq", "save and quit"),
        ("x", "save and quit"),
        ("q", "quit"),
        ("q!", "quit without saving"),
        ("e", "open"),
        ("e notes.mm", "open"),
        ("delete", "cut"),
        ("rename", "edit text"),
        ("collapse", "fold"),
        ("expand", "unfold"),
        ("due", "list reminders"),
        ("new child", "add child"),
        ("open ver", "open version"),
        ("save as plans.mm", "save as"),
        ("tog bo", "toggle bold"),
        ("toggle_bold", "toggle bold"),
        ("backup", "open version"),
        // These letters are scattered through a description.
        ("dlte nt", ""),
        ("wqz", ""),
    ] {
        let said = Bench::new("R").keys(&format!(":{typed}")).said();
        assert!(said.contains(&format!("Command: {first}\n")), "{typed}: {said}");
    }
}

#[test]
fn no_two_commands_answer_to_one_name() {
    let mut seen = HashSet::new();
    for command in commands::all() {
        let aliases = command.aliases.iter().map(|alias| alias.to_string());
        for name in aliases.chain([command.title()]) {
            assert!(seen.insert(name.clone()), "{name}");
        }
    }
}

#[test]
fn scattered_letters_only_fill_in_the_name() {
    let mut bench = Bench::new("R[b,a]");
    bench.keys("<:srt>").expect("*R[b,a]", "Enter runs sort children");
    bench.keys("<Enter>").expect("*R[a,b]", "");
}

#[test]
fn a_path_can_follow_a_name() {
    let mut bench = Bench::new("R");
    std::fs::write(bench.folder.path().join("Other map.mm"), map_of("O")).unwrap();
    bench.keys("<:e {dir}/Other map.mm>").expect("*O", "");
    bench.keys("e!<Esc><:w {dir}/copy>").expect("*O!", "saved copy.mm");
    bench.keys("<:e {dir}/none.mm>").expect("*O!", "none.mm: no such file");
}

#[test]
fn up_brings_back_earlier_commands() {
    let mut bench = Bench::new("R[a,b]");
    bench.keys("<:done><:move down>:<Up><Up><Enter>").expect("R{(checked)}[*a{(checked)},b]", "");
    bench.keys(":sor<Up><Down>").expect("R{(checked)}[*a{(checked)},b]", "Command: sort children");
}
