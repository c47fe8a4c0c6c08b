//! `folds = "remember"`, and the list of places as the release wrote it.

use super::{Bench, map_of};

const REMEMBER: &str = "folds = 'remember'";
const START: &str = "R[a[a1],b+[b1],c]";

#[test]
fn unsaved_folds_come_back_and_the_file_is_untouched() {
    let mut bench = Bench::configured(START, REMEMBER);
    bench.keys("j<Space>j<Space>q").expect("R[a+,*b[b1],c]", "Quit");
    assert_eq!(bench.on_disk(), map_of(START));
    for _ in 0..2 {
        bench.reopen();
        bench.expect("R[a+,*b[b1],c]", "<>").keys("q");
    }
}

#[test]
fn remembered_folds_follow_their_nodes_and_a_save_writes_them() {
    let mut bench = Bench::configured(START, REMEMBER);
    bench.keys("j<Space>q");
    std::fs::write(&bench.path, map_of("R[new[n1],a[a1],c]")).unwrap();
    bench.reopen();
    bench.expect("R[new[n1],*a+,c]", "").keys("sq");
    assert!(bench.on_disk().contains("FOLDED=\"true\""));
    let places = std::fs::read_to_string(bench.folder.path().join("state/places.json")).unwrap();
    assert!(!places.contains("folds"), "{places}");
}

#[test]
fn other_policies_remember_no_folds() {
    let mut bench = Bench::configured(START, "folds = 'drop'");
    bench.keys("j<Space>q").reopen();
    bench.expect("R[*a[a1],b+,c]", "");
}

#[test]
fn a_released_list_of_places_still_gives_the_cursor() {
    let mut bench = Bench::configured(START, REMEMBER);
    bench.keys("q");
    let path = bench.path.canonicalize().unwrap();
    let released = serde_json::json!({
        "version": 1,
        "files": [{"path": path, "id": "ID_c", "position": "1.3"}],
    });
    std::fs::write(bench.folder.path().join("state/places.json"), released.to_string()).unwrap();
    bench.reopen();
    bench.expect("R[a[a1],b+,*c]", "");
}
