//! Work that recovery must keep although something stands in its way.

use crate::editor::tests::{Bench, map_of};
use crate::storage::testing::FullDisk;
use std::fs;

const WITH_NOTE: &str = "<map><node TEXT='R'><richcontent TYPE='NOTE'>\
                         <html><body><p>old</p></body></html></richcontent></node></map>";

#[test]
fn html_with_an_unclosed_tag_is_recovered_as_typed() {
    const TYPED: &str = "<html>\n  <body>\n    <p>old, sound &amp;  <b>half\n\n</body>\n</html>";
    let mut bench = Bench::new(WITH_NOTE);
    bench.keys("<:edit html source>");
    bench.editor.set_external_text("<html><body><p>old, sound</p></body></html>");
    bench.editor.checkpoint();
    bench.editor.set_external_text(TYPED);
    bench.crash().keys("y");
    bench.expect(&format!("R{{note:old}}[*Draft of Note (HTML){{note:{TYPED}}}]"), "<unsaved>");
}

#[test]
fn a_refused_draft_in_an_encrypted_branch_is_encrypted() {
    let mut bench = Bench::new(super::DES);
    bench.keys("jlsecret<Enter>j<:edit html source><Enter>");
    bench.editor.set_external_text("<p>hush");
    assert!(!bench.crash().all_on_disk().contains("hush"));
    bench.keys("ylsecret<Enter>").expect("R[*safe[a[Draft of Text (HTML){note:<p>hush}]]]", "");
}

#[test]
fn a_refused_draft_for_a_locked_root_goes_to_the_end_of_its_note() {
    let mut bench = Bench::new(&WITH_NOTE.replace("TEXT='R'", "TEXT='R' ENCRYPTED_CONTENT='AAAA'"));
    bench.keys("<:edit html source>").editor.set_external_text("<p>half");
    bench.crash().keys("y").expect("*R{note:old\nDraft of Note (HTML):\n<p>half}+", "");
}

#[test]
#[cfg(target_os = "linux")]
fn a_change_is_noticed_under_a_folder_name_that_is_not_utf_8() {
    let mut bench = Bench::new("R[a,b]");
    let folder = bench.folder.path().join(crate::platform::path_from_bytes(b"caf\xE9".into()));
    fs::create_dir(&folder).unwrap();
    bench.path = folder.join("test.mm");
    bench.write_outside(&map_of("R[a,b]")).reopen();
    bench.keys("je!<Esc>").write_outside(&map_of("R[a,b,newer]")).crash();
    bench.expect("*R[a,b,newer]", "has changed since").keys("ys").expect("R[*a!,b,newer]", "saved");
}

#[test]
fn work_that_cannot_be_set_aside_is_discarded_only_on_demand() {
    let mut bench = Bench::new("R");
    let _full = FullDisk::after(0, bench.folder.path());
    bench.keys("e!<Esc><:reload>y").expect("*R!", "could not be set aside");
    bench.keys("n").expect("*R!", "<unsaved>");
    bench.keys("<:reload>y").keys("y").expect("*R", "reloaded");
}

#[test]
fn a_record_that_failed_is_made_again_at_a_hang_up() {
    let mut bench = Bench::new("R");
    let full = FullDisk::after(0, bench.folder.path());
    bench.keys("e!<Esc>").editor.checkpoint();
    bench.editor.recovery.wait_for_disk();
    drop(full);
    bench.crash().keys("y").expect("*R!", "");
    assert_eq!(fs::read_dir(bench.folder.path().join("state/recovery")).unwrap().count(), 1);
}

const TWO_NODES: &str = "<map><node TEXT='R' ID='R'><node TEXT='a' ID='a'/></node></map>";
const ROOT_ALONE: &str = "<map><node TEXT='R' ID='R'></node></map>";

#[test]
fn after_a_save_that_meets_a_conflict_typing_goes_on_in_the_same_node() {
    let mut bench = Bench::new(TWO_NODES);
    bench.keys("jw ours").write_outside(&TWO_NODES.replace("TEXT='a'", "TEXT='theirs'"));
    bench.keys("<Ctrl-S>").keys("m");
    let outline = bench.outline();
    bench.expect(&outline, "1 node in conflict").expect(&outline, "not saved yet");
    bench.keys(" too<Esc>");
    assert!(bench.outline().starts_with("R[*a ours too"), "{}", bench.outline());
}

#[test]
fn typing_does_not_go_on_in_the_parent_of_a_node_that_a_save_finds_gone() {
    let mut unchanged = Bench::new(TWO_NODES);
    unchanged.keys("ji").write_outside(ROOT_ALONE).keys("<Ctrl-S>").expect("*R", "is gone");
    unchanged.type_on("words<Esc>").expect("*R", "");

    let mut merged = Bench::new(TWO_NODES);
    merged.keys("e!<Enter>ji").write_outside(ROOT_ALONE).keys("<Ctrl-S>").expect("*R!", "is gone");
    merged.type_on("words<Esc>").expect("*R!", "");

    let mut reloaded = Bench::new(TWO_NODES);
    reloaded.keys("jiours").write_outside(ROOT_ALONE).keys("<Ctrl-S>").keys("r").keys("y");
    reloaded.type_on("words<Esc>").expect("*R", "");
}
