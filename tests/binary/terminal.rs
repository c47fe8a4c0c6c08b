//! The editor itself.

use crate::pty::{Terminal, eventually};
use crate::{SMALL, Sandbox};

fn edit(sandbox: &Sandbox) -> Terminal {
    let mut terminal = Terminal::start(sandbox, "exec foldmap a.mm");
    terminal.step("", "Research");
    terminal
}

#[test]
fn text_note_attribute_icon_and_fold_reach_the_file() {
    let sandbox = Sandbox::new();
    let mut terminal = edit(&sandbox);
    terminal
        .step("jje & é\r", "Pricing & é")
        .step("i\x1b[200~two\r\nqq\x1b[201~", "qq")
        .step("\x1b", "e edit");
    terminal
        .step("aoowner\rsales\r", "owner  sales")
        .step("\x1b", "e edit")
        .step("*idea\r", "💡")
        .step("hh", "▸ Launch");
    assert_eq!(terminal.step("sq", "").status(), 0);
    let edited = "<node TEXT=\"Pricing &amp; é\" ID=\"ID_3\">
<richcontent TYPE=\"NOTE\">\n<html>\n<head></head>\n<body>\n<p>two</p>\n<p>qq</p>\n</body>\n</html>\n</richcontent>
<attribute NAME=\"owner\" VALUE=\"sales\"/>\n<icon BUILTIN=\"idea\"/>\n</node>";
    assert_eq!(
        sandbox.read("a.mm"),
        SMALL
            .replace("<node TEXT=\"Pricing\" ID=\"ID_3\"/>", edited)
            .replace("\"ID_2\"", "\"ID_2\" FOLDED=\"true\"")
    );
    eventually(
        || !terminal.screen().alternate_screen() && !terminal.screen().hide_cursor(),
        || "the terminal was not restored".into(),
    );
    edit(&sandbox).resize(40, 10).step("", "2/5");
}

#[test]
fn a_file_that_is_no_map_leaves_the_terminal_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.write("view.mm", "#import <UIKit/UIKit.h>\n");
    let script =
        "before=$(stty -g); foldmap view.mm; echo status $?; [ $before = $(stty -g) ] && echo same";
    Terminal::start(&sandbox, script)
        .step("", "view.mm: not a mind map")
        .step("", "status 2\nsame");
}

#[test]
fn with_no_file_the_tour_is_offered() {
    assert_eq!(
        Terminal::start(&Sandbox::new(), "exec foldmap")
            .step("", "a.mm")
            .step("\rjj ", "h goes out")
            .step("q", "")
            .status(),
        0
    );
}

#[test]
fn a_note_is_edited_in_the_user_s_editor() {
    let sandbox = Sandbox::new();
    sandbox.write("editor", "printf 'type: '; read words; echo \"$words\" >> \"$1\"");
    let mut terminal = Terminal::start(&sandbox, "VISUAL='sh editor' exec foldmap a.mm");
    terminal
        .step("", "Atlas")
        .step("I", "type:")
        .step("from outside\n", "unsaved")
        .step("s", "saved a.mm");
    assert!(sandbox.read("a.mm").contains("<p>from outside</p>"));
}

#[test]
fn a_signal_in_mid_edit_loses_nothing() {
    for signal in ["HUP", "TERM"] {
        let sandbox = Sandbox::new();
        assert_eq!(
            edit(&sandbox).step("jihalf a thought", "half a thought").signal(signal).status(),
            2
        );
        sandbox.expect("find . -name '*.recovery' -perm 600", 0, ".recovery");
        assert_eq!(sandbox.read("a.mm"), SMALL);
        edit(&sandbox).step("", "recover? y/n").step("y", "half a thought").step("s", "saved a.mm");
        assert!(sandbox.read("a.mm").contains("half a thought"));
    }
}

#[test]
fn work_outlives_a_kill() {
    let sandbox = Sandbox::new();
    let mut terminal = edit(&sandbox);
    terminal.step("e and beyond", "and beyond");
    eventually(
        || sandbox.feed("grep -r 'and beyond' .", "").status == 0,
        || "no recovery file".into(),
    );
    terminal.signal("KILL").status();
    edit(&sandbox).step("y", "Atlas and beyond");
}

#[test]
fn another_writer_is_merged_in_live() {
    let sandbox = Sandbox::new();
    let mut terminal = edit(&sandbox);
    terminal.step("e 2\r", "unsaved");
    sandbox.ok("foldmap add a.mm 1.2 Interviews");
    terminal.step("", "1 node added").step("s", "saved a.mm");
    assert!(
        sandbox.read("a.mm").contains("Atlas 2") && sandbox.read("a.mm").contains("Interviews")
    );
}

#[test]
fn with_no_writable_home_it_still_edits() {
    let sandbox = Sandbox::new();
    Terminal::start(&sandbox, "HOME=$PWD/a.mm/home exec foldmap a.mm")
        .step("", "recovery is off")
        .step("e!\x13", "saved a.mm");
}

#[test]
fn it_suspends_and_resumes() {
    let sandbox = Sandbox::new();
    let mut terminal =
        Terminal::start(&sandbox, "set -m; foldmap a.mm; echo in the shell; read go; fg");
    terminal
        .step("", "Atlas")
        .step("e!\x1a", "in the shell")
        .step("\n", "Atlas!")
        .step("\x13", "saved a.mm");
}

#[test]
fn a_slow_subcommand_shows_progress_and_wipes_it() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkfifo slow.mm");
    let mut terminal = Terminal::start(&sandbox, "exec foldmap cat slow.mm > out.txt");
    terminal.step("", "reading ...");
    sandbox.write("slow.mm", SMALL);
    assert_eq!(terminal.status(), 0);
    eventually(|| terminal.screen().contents().is_empty(), || "progress was left".into());
    assert_eq!(sandbox.read("out.txt"), sandbox.ok("foldmap cat a.mm"));
}

#[test]
fn progress_stays_off_a_terminal_that_a_pager_may_have() {
    let sandbox = Sandbox::new();
    let script = "mkfifo slow.mm; (sleep 1; cat a.mm > slow.mm) &
        printf 'the pager: '; foldmap cat slow.mm | cat";
    Terminal::start(&sandbox, script).step("", "the pager: Atlas");
}
