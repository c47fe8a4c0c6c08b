//! The map view: the overview, what stays still, and panning.

use super::rig::Rig;
use crate::editor::tests::map_of;
use crate::tui::mouse::{Action, Mouse, Pointer};
use ratatui::layout::Position;
use std::time::Instant;

const SIZES: [(u16, u16); 3] = [(45, 20), (80, 24), (140, 40)];
const BRANCHES: [(&str, &str); 7] = [
    ("Design", "Colours,Type,Icons,Motion,Sound"),
    ("Engine", "Loading,Scheduling,Rendering,Physics,Saving,Scripts"),
    ("Levels", "Harbour,Lighthouse,Caves,Summit"),
    ("Story", "Cast,Dialogue,Endings"),
    ("Tests", "Unit,Playtests,Speed,Consoles"),
    ("Launch", "Press,Trailer,Stores,Pricing,Festivals"),
    ("Money", "Budget,Grants,Publisher"),
];

/// Three unfolded levels, of which the last is far too large for any screen.
fn big_map() -> String {
    let topic = |name: &str| {
        let tasks: Vec<_> =
            (1..=name.len()).map(|number| format!("{name} task {number}")).collect();
        format!("{name}[{}]", tasks.join(","))
    };
    let branches = BRANCHES.map(|(name, topics)| {
        format!("{name}[{}]", topics.split(',').map(topic).collect::<Vec<_>>().join(","))
    });
    let mut map = map_of(&format!("Game[{}]", branches.join(",")));
    for (name, _) in &BRANCHES[3..] {
        map = map.replace(&format!("ID=\"ID_{name}\""), "POSITION=\"left\"");
    }
    map
}

/// The column and row at which some words start.
fn place(shown: &str, words: &str) -> (usize, usize) {
    let mut rows = shown.lines().enumerate().skip(1);
    let found = rows.find_map(|(y, row)| Some((row[..row.find(words)?].chars().count(), y)));
    found.unwrap_or_else(|| panic!("{words:?} is not on the screen:\n{shown}"))
}

#[test]
fn the_overview_at_three_sizes() {
    for (width, height) in SIZES {
        let mut rig = Rig::new(&big_map(), width, height);
        let at_root = rig.keys("m").text();
        let deeper = rig.keys("ll").text();
        insta::assert_snapshot!(format!("overview_{width}x{height}"), at_root + &deeper);
        assert!(!rig.bench.editor.document.has_unsaved_folds());
    }
}

#[test]
fn the_overview_shows_every_branch_and_counts_what_it_leaves_out() {
    for (width, height) in SIZES {
        let shown = Rig::new(&big_map(), width, height).keys("m").text();
        assert!(BRANCHES.iter().all(|(name, _)| shown.contains(name)), "{shown}");
        assert!(!shown.contains("task"), "{shown}");
    }
    let overview = Rig::new(&big_map(), 140, 40).keys("m").text();
    let two_levels = Rig::new(&big_map(), 140, 40).keys("2m").text();
    let body = |shown: &str| shown.lines().skip(1).take(38).collect::<Vec<_>>().join("\n");
    assert_eq!(body(&overview), body(&two_levels));
    assert!(overview.contains("Scheduling ▸10"), "{overview}");
}

#[test]
fn every_unfolded_node_is_a_key_away() {
    let mut rig = Rig::new(&big_map(), 140, 40);
    let full = rig.keys("mF").text();
    assert!(full.contains("Rendering task 5") && !full.contains('▸'), "{full}");
    assert!(!rig.keys("F").text().contains("task"));
}

#[test]
fn going_towards_the_leaves_follows_the_line() {
    for keys in ["m", "mF"] {
        let mut rig = Rig::new(&big_map(), 140, 60);
        let shown = rig.keys(keys).keys("ll").keys("l").text();
        assert_eq!(place(&shown, "▌Rendering task 5").1, place(&shown, "Rendering ─").1, "{shown}");
    }
}

#[test]
fn from_the_root_it_leads_to_the_nearest_branch() {
    let mut rig = Rig::new("R[a,b,c[c1,c2,c3,c4,c5,c6,c7,c8,c9]]", 80, 24);
    rig.keys("m").keys("l").bench.expect("R[a,b,*c[c1,c2,c3,c4,c5,c6,c7,c8,c9]]", "");
}

#[test]
fn unfolding_one_node_moves_the_others_only_to_make_room() {
    let outline = "R[p[first,b,a longer text in c that wraps in some widths+[x,y,z],d,e]]";
    for keys in ["mll", "mFll"] {
        let mut rig = Rig::new(outline, 100, 24);
        let before = rig.keys(keys).text();
        let after = rig.keys("<Space>").text();
        for still in ["▌a longer", "wraps in"] {
            assert_eq!(place(&before, still), place(&after, still), "{before}{after}");
        }
        assert_eq!(place(&after, "─ b").1, place(&after, "─ first").1 + 1, "{after}");
        assert_eq!(place(&after, "─ e").1, place(&after, "─ d").1 + 1, "{after}");
    }
}

#[test]
fn unfolding_in_the_overview_closes_no_other_branch() {
    let mut rig = Rig::new(&big_map(), 80, 24);
    let folded = rig.keys("ml").keys("<Space>").text();
    let counts = |shown: &str| shown.matches('▸').count();
    let unfolded = rig.keys("<Space>").text();
    assert_eq!(counts(&rig.keys("<Space>").text()), counts(&folded), "{unfolded}");
}

#[test]
fn a_step_to_a_leaf_beside_the_cursor_moves_no_node() {
    let many = |name: &str| (1..=12).map(|n| format!("{name}{n}")).collect::<Vec<_>>().join(",");
    let mut rig = Rig::new(&format!("R[p[{}],q[{}],last]", many("p"), many("q")), 80, 24);
    let before = rig.keys("ml").keys("<Ctrl-P>q<Enter>").text();
    let after = rig.keys("j").text();
    place(&after, "▌last");
    for still in ["q12", "p ▸12"] {
        assert_eq!(place(&before, still), place(&after, still), "{before}{after}");
    }
}

#[test]
fn a_word_is_split_only_if_the_screen_is_too_narrow_for_it() {
    let word = "Donaudampfschifffahrtsgesellschaft";
    for (width, height) in SIZES {
        for text in [word.to_owned(), format!("the {word} of old")] {
            let source = map_of(&format!("R[{text}[a]]"));
            let source =
                source.replace("<node TEXT=\"a\"", "<icon BUILTIN=\"idea\"/><node TEXT=\"a\"");
            let shown = Rig::new(&source, width, height).keys("\\ml").text();
            place(&shown, word);
        }
    }
}

#[test]
fn the_cursor_is_on_the_screen_after_every_move() {
    for (width, height) in SIZES {
        for start in ["m", "mF"] {
            let mut rig = Rig::new(&big_map(), width, height);
            rig.keys(start);
            for key in "llljjjjjjjjjhkkkhhhhhkkkkkklGhjjg".chars() {
                place(&rig.keys(&key.to_string()).text(), "▌");
            }
        }
    }
}

/// Each step is an action and its column and row.
fn use_mouse(rig: &mut Rig, steps: &[(Action, u16, u16)]) -> String {
    let mut pointer = Pointer::default();
    for &(action, x, y) in steps {
        let editor = &mut rig.bench.editor;
        let drawn = rig.screen.lay_out_in(rig.size, editor);
        pointer.handle(editor, drawn, Mouse { action, at: Position::new(x, y) }, Instant::now());
    }
    rig.draw().text()
}

#[test]
fn a_drag_on_empty_space_pans_and_moves_no_node() {
    let mut rig = Rig::new(&big_map(), 140, 40);
    let (x, y) = place(&rig.keys("m").text(), "▌Game");
    let drag = [(Action::Press, 2, 2), (Action::Drag, 5, 3), (Action::Drag, 12, 6)];
    assert_eq!(place(&use_mouse(&mut rig, &drag), "▌Game"), (x + 10, y + 4));
    assert_eq!(place(&rig.draw().text(), "▌Game"), (x + 10, y + 4));
    assert!(!rig.bench.editor.document.has_unsaved_edits());
}

#[test]
fn the_wheel_scrolls_any_distance_and_a_key_comes_back() {
    let children: Vec<_> = (1..=300).map(|number| format!("n{number}.")).collect();
    for keys in ["ml", "mFl"] {
        let mut rig = Rig::new(&format!("R[{}]", children.join(",")), 80, 24);
        let (_, y) = place(&rig.keys(keys).text(), "▌n11.");
        let down = use_mouse(&mut rig, &[(Action::WheelDown, 1, 1); 50]);
        assert_eq!(place(&down, "n161.").1, y, "{down}");
        let up = use_mouse(&mut rig, &[(Action::WheelUp, 1, 1); 10]);
        assert_eq!(place(&up, "n131.").1, y, "{up}");
        place(&use_mouse(&mut rig, &[(Action::WheelDown, 1, 1); 100]), "n300.");
        place(&rig.keys("j").text(), "▌n12.");
    }
}

/// A root with so many branches, whose labels wrap on a screen of 80 columns.
fn chapters(count: usize) -> String {
    let chapter = |number| format!("Chapter {number}. of the long guide[page {number}]");
    format!("Guide[{}]", (1..=count).map(chapter).collect::<Vec<_>>().join(","))
}

#[test]
fn empty_rows_go_before_any_branch_does_and_then_labels_take_one_row() {
    struct Case {
        branches: usize,
        rows_a_branch: usize,
    }
    for Case { branches, rows_a_branch } in [
        Case { branches: 7, rows_a_branch: 3 },
        Case { branches: 10, rows_a_branch: 2 },
        Case { branches: 19, rows_a_branch: 1 },
    ] {
        for keys in ["m", "ml"] {
            let shown = Rig::new(&chapters(branches), 80, 24).keys(keys).text();
            let row = |number| place(&shown, &format!("Chapter {number}.")).1;
            assert_eq!(row(branches) - row(1), (branches - 1) * rows_a_branch, "{shown}");
            assert!(!shown.contains('…') && !shown.contains("more"), "{shown}");
        }
    }
}

#[test]
fn a_label_that_was_cut_is_whole_under_the_cursor() {
    let long = |number| format!("{number} {}end", "word ".repeat(14));
    let outline = format!("R[{}]", (1..=15).map(long).collect::<Vec<_>>().join(","));
    let mut rig = Rig::new(&outline, 80, 24);
    rig.keys("m").shows("word…").lacks("end").keys("l").shows("end");
}

#[test]
fn branches_off_the_screen_are_counted() {
    for (width, height) in SIZES {
        let mut rig = Rig::new(&chapters(120), width, height);
        for keys in ["m", "l", &"j".repeat(40)] {
            let shown = rig.keys(keys).text();
            let body: Vec<_> = shown.lines().skip(1).collect();
            let body = body.join("\n");
            let counted = |arrow| -> usize {
                let Some((_, sign)) = body.split_once(arrow) else { return 0 };
                sign.split_whitespace().next().unwrap().parse().unwrap()
            };
            let in_sight = body.matches("Chapter").count();
            assert_eq!(counted('↑') + in_sight + counted('↓'), 120, "{shown}");
        }
    }
    Rig::new(&chapters(600), 80, 24).keys("m").shows("↓500+ more");
}
