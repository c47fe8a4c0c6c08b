//! Fields that a live merge once hid, in the formats that spell them in several parts.

use crate::editor::tests::Bench;

/// An editor on a saved file with one node, and that file as another editor changed it.
fn with_their_change(name: &str, keys: &str) -> (Bench, String) {
    let mut bench = Bench::with(b"", name, Default::default());
    bench.keys("s");
    let mut theirs = Bench::with(bench.on_disk().as_bytes(), name, Default::default());
    let changed = theirs.keys(keys).keys("s").on_disk();
    (bench, changed)
}

#[test]
fn our_connector_stays_on_a_node_that_they_gave_another_id() {
    for name in ["R.mm", "R.freeplane"] {
        let (mut bench, theirs) = with_their_change(name, "e!<Enter>");
        let root = bench.editor.view.cursor.unwrap();
        let id = bench.editor.document.brief(root).id.unwrap();
        bench.keys("<:add connector><Enter>").write_outside(&theirs.replace(&id, "ID_new")).idle();
        bench.expect(&format!("*R!{{to:{id}}}"), "merged");
    }
}

#[test]
fn our_edit_does_not_go_to_another_node_that_was_made_in_the_same_millisecond() {
    let map = |text: &str| {
        format!("<map><node TEXT='R'><node TEXT='{text}' ID='{text}' CREATED='1'/></node></map>")
    };
    let mut bench = Bench::new(&map("venue"));
    bench.keys("jLhere<Enter>").write_outside(&map("press")).idle();
    bench.expect("R[*venue{@here}]", "conflict with yours");
}

#[test]
fn two_images_for_one_node_are_a_conflict() {
    for name in ["R.mm", "R.freeplane"] {
        let (mut bench, theirs) = with_their_change(name, "<:edit image>theirs.png<Enter>");
        bench.keys("<:edit image>ours.png<Enter>").write_outside(&theirs).idle();
        bench.expect("*R{@ours.png}", "conflict with yours");
        bench.keys("m").keys("<:keep theirs>").expect("*R{@theirs.png}", "");
    }
}
