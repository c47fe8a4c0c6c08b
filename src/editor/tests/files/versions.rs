//! Saved work that another program takes out of the file.

use crate::editor::tests::{Bench, map_of};
use crate::storage::FileKind;
use crate::storage::testing::FullDisk;
use std::fs;

impl Bench {
    /// The outline of each version, the newest first.
    fn versions(&self) -> Vec<String> {
        let versions = self.editor.setting.state.as_ref().unwrap().versions(&self.path);
        let outline =
            |path| Bench::with(&fs::read(path).unwrap(), "old", Default::default()).outline();
        versions.into_iter().map(|version| outline(version.path).replace('*', "")).collect()
    }
}

#[test]
fn what_was_read_is_kept_before_a_reload_or_a_merge() {
    for keys in ["", "e!<Esc>", "<:reload>"] {
        let mut bench = Bench::new("R[a,work]");
        bench.write_outside(&map_of("R[a]")).keys(keys).idle();
        assert!(!bench.outline().contains("work"));
        assert_eq!(bench.versions(), ["R[a,work]"], "{keys}");
    }
}

#[test]
fn a_save_outlives_a_stale_copy_that_no_editor_saw_arrive_and_many_more_saves() {
    let mut bench = Bench::new("R");
    bench.keys("<Tab>work<Ctrl-S>q").write_outside(&map_of("R")).reopen();
    assert_eq!(bench.versions(), ["R[work]", "R"]);
    bench.keys("g").keys(&"e!<Ctrl-S>".repeat(7));
    assert_eq!(bench.versions(), ["R!!!!!!", "R!!!!!", "R!!!!", "R!!!", "R!!", "R[work]"]);
}

#[test]
fn with_no_room_for_a_version_a_reload_that_would_drop_work_asks_first() {
    let mut bench = Bench::new("R[work]");
    let _full = FullDisk::after(0, bench.folder.path());
    bench.write_outside(&map_of("R[work,more]")).idle().expect("*R[work,more]", "reloaded");
    bench.write_outside(&map_of("R")).idle().expect("*R[work,more]", "no version");
    bench.keys("r").keys("y").expect("*R", "reloaded");
}

#[test]
fn a_file_of_any_kind_that_is_renamed_gets_a_notice_and_a_version() {
    for kind in FileKind::all() {
        let mut bench =
            Bench::with(b"", &format!("R.{}", kind.extensions()[0]), Default::default());
        bench.keys("e!<Ctrl-S>");
        fs::rename(&bench.path, bench.folder.path().join("elsewhere")).unwrap();
        let outline = bench.outline();
        bench.idle().expect(&outline, "renamed or deleted").expect(&outline, "<file gone>");
        assert_eq!(bench.versions(), [outline.replace('*', "")], "{kind:?}");
        bench
            .keys("q")
            .expect(&outline, "Save it here again?")
            .keys("y")
            .expect(&outline, "[Quit]");
        assert!(bench.path.exists());
    }
}

#[test]
fn a_file_that_is_gone_is_noticed_on_leaving_and_saving_and_is_not_autosaved() {
    for (keys, said) in [("q", "Save it here again?"), ("e!<Ctrl-S>", "is now here again")] {
        let mut bench = Bench::new("R");
        fs::remove_file(&bench.path).unwrap();
        assert!(bench.keys(keys).said().contains(said), "{}", bench.said());
    }
    let mut bench = Bench::configured("R", "autosave = 1");
    fs::remove_file(&bench.path).unwrap();
    assert!(!bench.keys("e!<Esc>").idle().path.exists());
    bench.write_outside(&map_of("R")).idle().expect("*R!", "the file is back");
}

#[test]
fn a_first_save_of_a_folder_package_that_fails_leaves_no_folder() {
    let mut bench = Bench::with(b"", "R.freeplane.d", Default::default());
    let _full = FullDisk::after(1, bench.folder.path());
    assert!(!bench.keys("s").expect("*R", "Not saved").path.exists());
}

#[test]
fn a_version_that_the_first_release_kept_is_still_offered() {
    let mut bench = Bench::new("R");
    let folder = bench.folder.path().join("state/versions");
    bench.keys("e!<Ctrl-S>");
    let kept = fs::read_dir(&folder).unwrap().next().unwrap().unwrap();
    let key = kept.file_name().into_string().unwrap()[..16].to_owned();
    fs::write(folder.join(format!("{key}-1700000000000-test.mm")), map_of("older")).unwrap();
    assert_eq!(bench.versions(), ["R", "older"]);
}

#[test]
fn a_lock_that_freeplane_takes_later_gets_a_warning_too() {
    let mut bench = Bench::new("R");
    let lock = format!("user\n{}", crate::outline::now());
    fs::write(bench.folder.path().join("$~test.mm~"), lock).unwrap();
    bench.idle().expect("*R", "Freeplane has this map open");
}
