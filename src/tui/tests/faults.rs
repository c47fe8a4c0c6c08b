//! What becomes of a fault in the editor.

use crate::editor::tests::Bench;
use crate::tui::guarded;

#[test]
fn a_panic_becomes_an_error_and_keeps_the_work() {
    let mut bench = Bench::new("R");
    let error =
        guarded(&mut bench.keys("ihalf").editor, |_| panic!("on purpose")).unwrap_err().to_string();
    assert!(error.contains("on purpose") && error.contains("unsaved work was kept"), "{error}");
}
