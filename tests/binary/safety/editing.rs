//! An edit in the user's editor that is cut short.

use crate::Sandbox;
use crate::pty::Terminal;
use std::path::PathBuf;

/// It saves some words, has more in a swap file, as Vim would, and waits.
const EDITOR: &str = r#"dirname "$1" > folder; echo written > "$1"; echo swapped > "$1.swp"
                        printf 'editing'; read line; exit $line"#;

fn start_editing(sandbox: &Sandbox) -> (Terminal, PathBuf) {
    sandbox.write("editor", EDITOR);
    let mut terminal = Terminal::start(sandbox, "VISUAL='sh editor' exec foldmap a.mm");
    terminal.step("", "Atlas").step("I", "editing");
    (terminal, sandbox.read("folder").trim_end().into())
}

#[test]
fn the_swap_file_outlives_a_hang_up_or_a_kill_and_is_named_until_it_is_removed() {
    for signal in ["HUP", "KILL"] {
        let sandbox = Sandbox::new();
        let (mut terminal, folder) = start_editing(&sandbox);
        terminal.signal(signal).status();
        assert_eq!(std::fs::read_to_string(folder.join("note.txt.swp")).unwrap(), "swapped\n");

        let mut next = Terminal::start(&sandbox, "exec foldmap a.mm");
        next.step("", folder.to_str().unwrap());
        if signal == "HUP" {
            next.step("y", "written").step("", folder.to_str().unwrap());
        }
        std::fs::remove_dir_all(&folder).unwrap();
        let mut last = Terminal::start(&sandbox, "exec foldmap a.mm");
        assert!(!last.step("", "another foldmap").screen().contents().contains("cut short"));
    }
}

#[test]
fn the_folder_goes_only_if_the_editor_succeeds() {
    for (status, said, stays) in [("0\n", "unsaved", false), ("1\n", "its files stay in", true)] {
        let sandbox = Sandbox::new();
        let (mut terminal, folder) = start_editing(&sandbox);
        terminal.step(status, said);
        assert_eq!(folder.exists(), stays);
    }
}
