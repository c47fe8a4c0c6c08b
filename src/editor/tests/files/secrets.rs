//! Text that was in clear and is then encrypted, when something else happens too.

use super::DES;
use crate::editor::tests::{Bench, map_of};
use std::fs;

const ENCRYPT: &str = "<:encrypt branch>des<Enter>p<Enter>p<Enter>";

/// The IDs differ from the texts, since recovery keeps the IDs of what has just been encrypted.
fn with_secret(outline: &str) -> String {
    map_of(outline).replace("ID_hush", "ID_9")
}

impl Bench {
    fn recovery_text(&self) -> String {
        let files = fs::read_dir(self.folder.path().join("state/recovery")).unwrap();
        files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect()
    }
}

#[test]
fn saving_a_recovered_encryption_removes_the_clear_versions() {
    let mut bench = Bench::new(&with_secret("R[a[hush]]"));
    bench.keys("e!<Ctrl-S>j").keys(ENCRYPT).crash();
    assert!(!bench.recovery_text().contains("hush"));
    bench.keys("y").crash().keys("ys").expect("R![*a+]", "saved");
    assert!(!bench.all_on_disk().contains("hush"));
}

#[test]
fn a_recovered_encryption_is_merged_with_a_file_that_changed_since() {
    let mut bench = Bench::new(&with_secret("R[a[hush],b,c]"));
    bench.keys("Ge!<Esc>gj").keys(ENCRYPT);
    bench.write_outside(&with_secret("R[a[hush],c,new]")).crash();
    bench.keys("y").expect("R[*a+,c!,new]", "1 node added, 1 removed").keys("s");
    assert!(!bench.all_on_disk().contains("hush"));
    bench.keys("lp<Enter>").expect("R[*a[hush],c!,new]", "");
}

#[test]
fn their_change_to_what_the_recovered_work_encrypted_is_a_conflict() {
    let mut bench = Bench::new(&with_secret("R[a[hush]]"));
    let theirs = with_secret("R[a[hush]]").replace("hush", "hush more");
    bench.keys("j").keys(ENCRYPT).write_outside(&theirs).crash();
    bench.keys("y").expect("R[*a+]", "conflict with yours").keys("m");
    assert!(bench.outline().starts_with("R[a+,hush more,*CONFLICT"), "{}", bench.outline());
}

#[test]
fn a_second_editor_keeps_no_clear_copy_of_what_the_first_encrypted() {
    for second_keys in ["", "ge!<Esc>"] {
        let mut bench = Bench::new(&with_secret("R[a[hush]]"));
        bench.keys(second_keys);
        let second = bench.reopen();
        bench.keys("j").keys(ENCRYPT).keys("s");
        let _first = std::mem::replace(&mut bench.editor, second);
        bench.idle().editor.secure();
        assert!(bench.outline().ends_with("[a+]"), "{}", bench.outline());
        assert!(!bench.all_on_disk().contains("hush"), "{second_keys}");
    }
}

#[test]
fn no_version_is_kept_of_a_branch_that_another_program_encrypted() {
    let mut bench =
        Bench::new(r#"<map><node TEXT="R"><node ID="S"><node TEXT="hush"/></node></node></map>"#);
    bench.write_outside(DES).idle().expect("*R[safe+]", "reloaded");
    assert!(!bench.all_on_disk().contains("hush"));
}

#[test]
fn undo_that_encrypts_again_removes_the_clear_versions() {
    for in_clear in ["<:remove password>", "j<Shift-Tab>"] {
        let mut bench = Bench::new(DES);
        bench.keys("jlsecret<Enter>jehush<Esc>k").keys(in_clear).keys("s");
        assert!(bench.on_disk().contains("hush"));
        assert!(!bench.keys("us").all_on_disk().contains("hush"), "{in_clear}");
    }
}

#[test]
fn versions_are_kept_again_once_the_encryption_is_saved() {
    let mut bench = Bench::new(&with_secret("R[a[hush]]"));
    bench.keys("j").keys(ENCRYPT).keys("se!<Ctrl-S><:open version><Enter>").expect("*R[a+]", "");
}

#[test]
fn a_node_that_a_conflict_brings_back_in_clear_shares_no_id_with_its_encrypted_twin() {
    for (before, after) in [("", ""), ("<:lock>", "lp<Enter>")] {
        let mut bench = Bench::new(&with_secret("R[a[hush]]"));
        let theirs = with_secret("R[a[hush]]").replace("hush", "hush more");
        bench.keys("j").keys(ENCRYPT).keys(before).write_outside(&theirs).idle();
        bench.keys("m").keys("gj").keys(after).keys("<:remove password>s");
        assert_eq!(bench.on_disk().matches("hush").count(), 2);
        assert_eq!(bench.on_disk().matches(" ID=\"ID_9\"").count(), 1);
    }
}

#[test]
fn a_change_under_a_root_that_we_encrypted_makes_no_second_root() {
    let mut bench = Bench::new("R[a]");
    bench.keys(ENCRYPT).write_outside(&map_of("R[a,b]")).idle().expect("*R[a]", "cannot be merged");
}

#[test]
fn what_we_added_under_a_node_that_they_encrypted_goes_after_it() {
    let mut bench = Bench::new(
        r#"<map><node TEXT="R"><node TEXT="safe" ID="S"><node TEXT="a"/></node></node></map>"#,
    );
    bench
        .keys("j<Tab>x<Enter>oy<Enter>")
        .write_outside(DES)
        .idle()
        .expect("R[safe+,x,*y]", "merged");
}

#[test]
fn settling_the_conflict_of_an_encryption_after_a_save_removes_the_clear_versions() {
    let mut bench = Bench::new(&with_secret("R[a[hush]]"));
    let theirs = with_secret("R[a[hush]]").replace("hush", "hush more");
    bench.keys("j").keys(ENCRYPT).write_outside(&theirs).idle().keys("m").keys("s");
    assert!(bench.on_disk().contains("hush"));
    assert!(!bench.keys("<:keep ours>s").all_on_disk().contains("hush"));
}
