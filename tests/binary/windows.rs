//! The Windows build, in Wine's console. `scripts/check-platforms wine` runs these.

use crate::pty::{Terminal, eventually};
use crate::{SMALL, Sandbox};

fn edit(sandbox: &Sandbox) -> Terminal {
    let mut terminal = Terminal::start(sandbox, "exec foldmap a.mm");
    terminal.step("", "Research");
    terminal
}

fn row(terminal: &Terminal, number: usize) -> String {
    terminal.screen().rows(0, 120).nth(number).unwrap_or_default()
}

#[test]
#[ignore = "needs Wine"]
fn the_editor_fills_the_console_and_saves() {
    let sandbox = Sandbox::new();
    let mut terminal = edit(&sandbox);
    // The position ends the last row, so with it the whole frame has come.
    terminal.step("", "1/5");
    assert!(row(&terminal, 0).contains("a.mm") && row(&terminal, 23).contains("e edit"));
    assert!(terminal.screen().rows(0, 120).any(|row| row.trim_end().len() > 110));

    terminal.step("\x1b[B", "2/5").type_slowly("e @é\r", "Launch @é").step("s", "saved a.mm");
    assert_eq!(terminal.step("q", "").status(), 0);
    assert_eq!(sandbox.read("a.mm"), SMALL.replace("Launch", "Launch @é"));
}

#[test]
#[ignore = "needs Wine"]
fn a_paste_is_text_in_a_field_and_outside_one() {
    let sandbox = Sandbox::new();
    let mut terminal = edit(&sandbox);
    terminal.step("j", "2/5").step("dig\rsow", "pasted 2 nodes");
    terminal.step("i", "Esc").step("dq\rsq 💡", "sq").step("\x13", "saved a.mm");
    let outline = sandbox.ok("foldmap cat a.mm --notes");
    let words: Vec<_> = outline.split_whitespace().collect();
    assert_eq!(words.join(" "), "Atlas Launch Pricing Venue dig | dq | sq 💡 sow Research");
}

#[test]
#[ignore = "needs Wine"]
fn work_is_recovered_after_a_kill_and_not_before() {
    let sandbox = Sandbox::new();
    let words = format!(" {:x}", fastrand::u32(..));
    let mut first = edit(&sandbox);
    first.step("e", "Enter keep").step(&words, &words);
    let prefix = std::env::var("WINEPREFIX").unwrap();
    let search = format!("grep -r '{words}' '{prefix}'/drive_c/users/*/AppData/Local/foldmap");
    eventually(|| sandbox.feed(&search, "").status == 0, || "no recovery file".into());
    edit(&sandbox).step("", "another foldmap has this file open").step("q", "").status();

    first.signal("KILL").status();
    let mut second = edit(&sandbox);
    second.step("", "recover? y/n").step("y", &words).step("s", "saved a.mm");
    assert_eq!(sandbox.read("a.mm"), SMALL.replace("Atlas", &format!("Atlas{words}")));
}

#[test]
#[ignore = "needs Wine"]
fn a_name_in_another_case_is_the_same_file() {
    let sandbox = Sandbox::new();
    sandbox.ok("foldmap set A.MM 1 --text changed");
    assert_eq!(sandbox.read("a.mm"), SMALL.replace("Atlas", "changed"));
    let _first = edit(&sandbox);
    Terminal::start(&sandbox, "exec foldmap A.MM").step("", "another foldmap has this file open");
}

#[test]
#[ignore = "needs Wine"]
fn tab_completes_a_path_with_backslashes() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir folder; cp a.mm folder/other.mm");
    let mut terminal = edit(&sandbox);
    terminal.type_slowly("Sfol\t", "folder\\").type_slowly("ot\t", "folder\\other.mm");
}

#[test]
#[ignore = "needs Wine"]
fn an_interrupt_ends_the_editor_and_the_work_is_recovered() {
    let sandbox = Sandbox::new();
    let mut first = edit(&sandbox);
    first.step("e", "Enter keep").type_slowly("!", "Atlas!");
    // Wine makes a signal of Ctrl-C, even in raw mode.
    assert_eq!(first.step("\x03", "").status(), 2);
    edit(&sandbox).step("", "recover? y/n").step("y", "Atlas!");
}

#[test]
#[ignore = "needs Wine"]
fn a_file_with_a_hard_link_is_written_in_place() {
    let sandbox = Sandbox::new();
    sandbox.ok("ln a.mm hard.mm; foldmap set hard.mm 1 --text linked");
    assert_eq!(sandbox.read("a.mm"), SMALL.replace("Atlas", "linked"));
}

#[test]
#[ignore = "needs Wine"]
fn an_entry_whose_name_windows_reads_as_another_is_not_unpacked() {
    for name in ["Pictures/C:x.png", "Pictures/nul.png", ".git./config"] {
        let sandbox = Sandbox::new();
        sandbox.ok("foldmap convert a.mm a.freeplanez");
        let mut options = std::fs::File::options();
        let file = options.read(true).write(true).open(sandbox.path("a.freeplanez")).unwrap();
        let mut archive = zip::ZipWriter::new_append(file).unwrap();
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.finish().unwrap();
        sandbox.expect("foldmap convert a.freeplanez a.freeplane.d", 2, name);
    }
}
