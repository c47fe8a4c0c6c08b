//! Recovery, outside changes, and secrets on disk.

mod drafts;
mod merges;
mod secrets;
mod versions;

use super::{Bench, map_of};
use crate::editor::{Config, Landing, Relation};
use std::path::Path;

const DES: &str = r#"<map><node TEXT="R"><node TEXT="safe" ID="S" ENCRYPTED_CONTENT="AQIDBAUGBwg= mcIa04BSpmZseMEm62KD7xjnSW6r/kBa"/></node></map>"#;

impl Bench {
    pub fn write_outside(&mut self, text: &str) -> &mut Self {
        std::fs::write(&self.path, text).unwrap();
        self
    }

    /// As after a hang-up: the editor keeps its work and is gone, and another starts.
    pub fn crash(&mut self) -> &mut Self {
        assert!(self.editor.rescue());
        self.editor.recovery.abandon();
        self.reopen();
        self
    }

    fn all_on_disk(&self) -> String {
        fn read(path: &Path) -> String {
            match std::fs::read_dir(path) {
                Ok(entries) => entries.map(|entry| read(&entry.unwrap().path())).collect(),
                Err(_) => String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into(),
            }
        }
        read(self.folder.path())
    }
}

#[test]
fn work_in_an_open_editor_is_recovered_as_unsaved() {
    let mut bench = Bench::new("R[a,b]");
    bench.keys("je!<Esc>jihalf a th").crash().expect("R[a,*b]", "recover? y/n");
    bench.keys("y").expect("R[a!,*b{note:half a th}]", "<unsaved>");
    assert_eq!(bench.on_disk(), map_of("R[a,b]"));
    bench.crash().keys("ysq").reopen();
    assert!(bench.editor.dialogs.is_empty());
}

#[test]
fn declined_work_is_set_aside() {
    let mut bench = Bench::new("R");
    bench.keys("e!").crash().keys("nq").reopen();
    bench.keys("<:open set aside><Enter>").expect("*R!", "");
}

#[test]
fn recovered_work_is_merged_with_a_file_that_changed_since() {
    let mut bench = Bench::new("R[a,b]");
    bench
        .keys("je!<Esc>")
        .write_outside(&map_of("R[a,b,c]"))
        .crash()
        .expect("R[*a,b,c]", "has changed since");
    bench.keys("y").expect("R[*a!,b,c]", "1 node added");
}

#[test]
fn a_document_never_saved_and_a_file_since_ruined_are_recovered() {
    Bench::with(b"", "new.freeplanez", Config::default())
        .keys("e!")
        .crash()
        .keys("ys")
        .expect("*new!", "saved");
    Bench::new("R")
        .keys("e!")
        .write_outside("junk")
        .crash()
        .keys("y")
        .expect("*R!", "changed on disk")
        .keys("o")
        .keys("y")
        .expect("*R!", "saved");
}

#[test]
fn a_recovery_file_of_version_1_opens() {
    let mut bench = Bench::new("R");
    std::fs::write(
        bench.folder.path().join("state/recovery/unnamed-0-0.aside"),
        include_bytes!("../../../tests/fixtures/v1.recovery"),
    )
    .unwrap();
    bench.keys("<:open set aside><Enter>").expect("*Plans{note:half a thought}", "");
}

#[test]
fn two_editors_warn_of_each_other() {
    let mut bench = Bench::new("R");
    let first = bench.reopen();
    bench.expect("*R", "another foldmap has this file open");
    let _second = std::mem::replace(&mut bench.editor, first);
    bench.idle().expect("*R", "another foldmap has just opened");
}

#[test]
fn a_live_freeplane_lock_gets_a_warning() {
    for (time, warns) in [(crate::outline::now(), true), (1, false)] {
        let mut bench = Bench::new("R");
        std::fs::write(bench.folder.path().join("$~test.mm~"), format!("user\n{time}")).unwrap();
        bench.reopen();
        assert_eq!(bench.said().contains("Freeplane has this map open"), warns);
    }
}

#[test]
fn a_touch_or_our_own_save_is_no_change() {
    let mut bench = Bench::new("R[a]");
    let saved = bench.keys("e!<Ctrl-S>j").on_disk();
    assert!(bench.idle().write_outside(&saved).idle().editor.message.is_none());
}

#[test]
fn with_nothing_unsaved_a_change_is_reloaded_keeping_cursor_and_folds() {
    let mut bench = Bench::new("R[a[k],b]");
    bench
        .keys("j<Space>j")
        .write_outside(&map_of("R[n,a[k],b]"))
        .idle()
        .expect("R[n,a+,*b]", "reloaded");
    bench.write_outside("").idle().expect("R[n,a+,*b]", "it is empty");
}

#[test]
fn a_change_is_merged_with_unsaved_edits_and_undo_takes_it_back() {
    let mut bench = Bench::new("R[a,b]");
    bench
        .keys("je!<Esc>")
        .write_outside(&map_of("R[b,a,c]"))
        .idle()
        .expect("R[b,*a!,c]", "1 node added, 1 moved");
    bench.keys("u").expect("R[*a!,b]", "<unsaved>");
}

#[test]
fn a_cut_node_that_a_merge_brought_back_is_pasted_with_a_new_id() {
    let mut bench = Bench::new("R[a,b]");
    bench.keys("jd").write_outside(&map_of("R[a[k],b]")).idle().keys("m").keys("Gps");
    assert_eq!(bench.on_disk().matches("TEXT=\"a\"").count(), 2);
    assert_eq!(bench.on_disk().matches(" ID=\"ID_a\"").count(), 1);
}

#[test]
fn a_save_catches_a_change_of_the_same_size_and_time() {
    let mut bench = Bench::new("R[a,b]");
    let time = bench.path.metadata().unwrap().modified().unwrap();
    bench.keys("e!<Esc>").write_outside(&map_of("R[a,x]"));
    std::fs::File::options().write(true).open(&bench.path).unwrap().set_modified(time).unwrap();
    bench.keys("s").expect("*R![a,x]", "saved");
}

#[test]
fn only_a_true_conflict_asks() {
    for (answer, outline) in [
        ("r", "R[*theirs]"),
        ("o", "R[*a!]"),
        ("m<:keep theirs>", "R[*theirs]"),
        ("<Esc>", "R[*a!]"),
    ] {
        let mut bench = Bench::new("R[a]");
        let theirs = map_of("R[a]").replace("TEXT=\"a\"", "TEXT=\"theirs\"");
        bench
            .keys("je!<Esc>")
            .write_outside(&theirs)
            .keys("s")
            .expect("R[*a!]", "conflict with yours");
        bench.keys(answer);
        if ["r", "o"].contains(&answer) {
            bench.expect("R[*a!]", "y/n").keys("y");
        }
        bench.expect(outline, "");
        assert_eq!(bench.on_disk() == theirs, answer != "o");
    }
}

#[test]
fn a_failed_save_keeps_the_edits_and_offers_save_as() {
    let mut bench = Bench::new("R");
    let mut permissions = bench.path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&bench.path, permissions).unwrap();
    bench
        .keys("e!<Esc>qy")
        .expect("*R!", "the file is read-only")
        .keys("y<Enter>")
        .expect("*R!", "[Quit]");
    assert_eq!(bench.on_disk(), map_of("R"));
}

#[test]
fn a_damaged_file_is_read_only_until_saved_under_another_name() {
    let mut bench = Bench::new("<map><node TEXT='R'><node TEXT='cut sho");
    bench
        .keys("e")
        .expect("*R[cut sho]", "read-only")
        .keys("S{dir}/test.mm<Enter>")
        .expect("*R[cut sho]", "another name");
    bench.keys("S<Enter>e!<Ctrl-S>").expect("*R![cut sho]", "saved test-repaired.mm");
}

#[test]
fn a_link_to_another_map_asks_and_comes_back() {
    let mut bench = Bench::new("R[a]");
    std::fs::write(bench.folder.path().join("o m.mm"), map_of("O[x+[y]]")).unwrap();
    bench.keys("jLo%20m.mm#ID_y<Enter>]").expect("R[*a{@o%20m.mm#ID_y}]", "unsaved changes");
    bench.keys("y").expect("O[x[*y]]", "").keys("[").expect("R[*a{@o%20m.mm#ID_y}]", "<>");
}

#[test]
fn the_cursor_is_remembered_or_goes_where_the_file_says() {
    let mut bench = Bench::new("R[a,b]");
    bench.keys("Gq").reopen();
    bench.expect("R[a,*b]", "");
    let mut bench = Bench::new(include_str!("../../../tests/fixtures/proposal.freeplane"));
    assert!(
        bench.outline().contains("*Sail")
            && bench.keys("Gs").on_disk().contains("cursor-position=\"other\"")
    );
    let mut bench = Bench::new(include_str!("../../../tests/fixtures/notes.ergonotes"));
    assert!(bench.outline().contains("*Water"));
    let saved = bench.keys("js").on_disk();
    assert!(
        saved.matches("selected").count() == 1 && saved.contains("\"Shed\" image=\"35\" selected")
    );
}

#[test]
fn the_config_decides_about_folds_and_autosave() {
    assert!(
        Bench::configured("R[a[k]]", "folds = 'save'")
            .keys("j<Space>q")
            .on_disk()
            .contains("FOLDED")
    );
    assert!(
        !Bench::configured("R[a[k]]", "folds = 'drop'")
            .keys("j<Space>e!<Ctrl-S>")
            .expect("R[*a!+]", "")
            .on_disk()
            .contains("FOLDED")
    );
    assert!(Bench::configured("R", "autosave = 1").keys("e!<Esc>").idle().on_disk().contains("R!"));
}

#[test]
fn unlocked_text_never_reaches_the_disk_in_clear() {
    let mut bench = Bench::new(DES);
    bench.keys("jlsecret<Enter>jehush<Ctrl-S>ihushhush").crash();
    assert!(!bench.all_on_disk().contains("hush"));
    bench.keys("ylsecret<Enter>").expect("R[*safe[ahush{note:hushhush}]]", "");

    for (start, keys) in [
        ("R[a[hush]]", "e!<Ctrl-S>j<:encrypt branch>des<Enter>p<Enter>p<Enter>"),
        ("R[a]", "j<Tab>hush<Ctrl-S>k<:encrypt branch>des<Enter>p<Enter>p<Enter>"),
        (DES, "jlsecret<Enter>ohush<Ctrl-S>>"),
    ] {
        let mut bench = Bench::new(start);
        assert!(!bench.keys(keys).keys("se!").crash().all_on_disk().contains("hush"), "{keys}");
    }
}

#[test]
fn a_range_of_marks_ends_when_the_file_is_read_again() {
    let mut bench = Bench::new("R[a,b,c,d,e]");
    bench.keys("G<Shift-Up>").write_outside(&map_of("R[a]")).idle().expect("*R[a]", "reloaded");
    bench.keys("<Shift-Down>x").expect("R{(checked)}[*a{(checked)}]", "");
}

#[test]
fn a_drag_has_nowhere_to_land_once_the_file_has_changed() {
    for edits in ["", "e!<Esc>"] {
        let mut bench = Bench::new("R[a,b]");
        let dragged = bench.keys(edits).keys("j").editor.cursor().unwrap();
        let node = bench.keys("j").editor.cursor().unwrap();
        let landing = Landing { relation: Relation::Under, node };
        bench.editor.respond(|editor| editor.aim_drag(dragged, Some(landing)));
        assert_eq!(bench.editor.landing, Some(landing));
        bench.write_outside(&map_of("R[a]")).idle();
        assert_eq!(bench.editor.landing, None);
    }
}
