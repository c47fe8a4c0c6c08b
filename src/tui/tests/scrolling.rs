//! The outline fills the screen again when room comes back, and stays still while the cursor moves.

use super::rig::Rig;

/// The rows `n0.` to `n39.`. Each has a note of as many lines as `note_lines` gives for its number.
fn forty_rows(note_lines: fn(usize) -> usize) -> Rig {
    let node = |number| {
        let note = match "<p>words</p>".repeat(note_lines(number)) {
            html if html.is_empty() => html,
            html => {
                format!("<richcontent TYPE='NOTE'><html><body>{html}</body></html></richcontent>")
            }
        };
        format!("<node TEXT='n{number}.'>{note}</node>")
    };
    let children: String = (1..40).map(node).collect();
    Rig::new(&format!("<map><node TEXT='n0.'>{children}</node></map>"), 80, 24)
}

fn first_row(rig: &Rig) -> usize {
    let shown = rig.text();
    let (_, number) = shown.lines().nth(1).unwrap().split_once('n').unwrap();
    number.split_once('.').unwrap().0.parse().unwrap()
}

#[test]
fn rows_come_back_when_a_dialog_closes() {
    let mut rig = Rig::new("Root[a,b,c,d,e,f,g]", 80, 24);
    for keys in ["G", "a", "o", "x<Enter>", "y<Enter>"] {
        rig.bench.type_on(keys);
        rig.draw();
    }
    rig.lacks("▾ Root").keys("<Esc>").shows("▾ Root");
}

#[test]
fn rows_come_back_when_a_note_goes_or_the_screen_grows() {
    let mut rig = forty_rows(|number| if number == 39 { 30 } else { 0 });
    assert_eq!(first_row(rig.keys("G")), 26);
    assert_eq!(first_row(rig.keys("\\")), 18);
    rig.size.height = 34;
    rig.emulator = super::rig::emulator(rig.size);
    assert_eq!(first_row(rig.draw()), 8);
}

#[test]
fn rows_move_one_way_while_the_pane_comes_and_goes() {
    let mut rig = forty_rows(|number| [0, 30, 2][number % 3]);
    let mut walk = |key| {
        let step = |_| {
            let first = first_row(rig.keys(key));
            assert_eq!(first_row(rig.draw()), first, "a second frame is the same");
            first
        };
        (1..40).map(step).collect::<Vec<_>>()
    };
    let down = walk("j");
    assert!(down.is_sorted(), "{down:?}");
    let up = walk("k");
    assert!(up.iter().rev().is_sorted(), "{up:?}");
}
