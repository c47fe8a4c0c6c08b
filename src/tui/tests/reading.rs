//! The pane and the page: what they show at each size, and where their keys lead.

use super::rig::{NOTES, Rig};
use crate::editor::tests::map_of;
use crate::tui::mouse::{Action, Mouse, Pointer};
use ratatui::layout::Position;
use std::time::Instant;

const GARDEN: &str = include_str!("../../../tests/fixtures/reading.mm");
const SIZES: [(u16, u16); 3] = [(45, 20), (80, 24), (140, 40)];

/// A map whose root has this HTML for a note.
pub fn with_note(html: &str) -> String {
    format!(
        "<map><node TEXT='R'><richcontent TYPE='NOTE'><html><body>{html}</body></html>\
         </richcontent></node></map>"
    )
}

/// A note of 200 numbered lines, of which every fiftieth has a needle.
fn long_note() -> String {
    let line = |number| {
        let needle = if number % 50 == 0 { " needle" } else { "" };
        format!("<p>line {number}.{needle}</p>")
    };
    with_note(&(1..=200).map(line).collect::<String>())
}

impl Rig {
    #[track_caller]
    pub fn shows(&mut self, words: &str) -> &mut Self {
        assert!(self.text().contains(words), "{words:?} is not in:\n{}", self.text());
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, words: &str) -> &mut Self {
        assert!(!self.text().contains(words), "{words:?} is in:\n{}", self.text());
        self
    }

    /// The rows of the page under its title, without its margins.
    fn note_rows(&self) -> String {
        let text = self.text();
        let rows: Vec<_> = text.lines().map(|row| row.get(1..).unwrap_or_default()).collect();
        rows[4..rows.len() - 1].join("\n").trim_end().to_owned()
    }
}

#[test]
fn the_pane_the_page_and_the_help_at_three_sizes() {
    for (width, height) in SIZES {
        let mut rig = Rig::new(GARDEN, width, height);
        let screens = ["", "j", "r", " ", "q?"].map(|keys| rig.keys(keys).text());
        insta::assert_snapshot!(format!("reading_{width}x{height}"), screens.join("\n"));
    }
}

#[test]
fn under_120_columns_the_pane_is_below_and_only_for_what_a_row_leaves_out() {
    let mut rig = Rig::new(GARDEN, 119, 30);
    rig.lacks("──").keys("j").shows("──").shows("\n Agreed with").keys("j").lacks("──");
    Rig::new(GARDEN, 120, 30).shows("│ No note");
    Rig::new(GARDEN, 80, 30).configured("pane = 'below'").shows("──");
    Rig::new(GARDEN, 80, 30).configured("pane = 'right'").shows("│ No note");
}

#[test]
fn no_row_wraps_anew_when_the_cursor_moves() {
    let words = "some words that are enough to wrap on a narrow screen";
    let levels: String = (0..30).map(|level| format!("{level} {words}[")).collect();
    let source = map_of(&format!("{levels}end{}", "]".repeat(30)));
    for width in [45, 80, 140] {
        let mut rig = Rig::new(&source, width, 120);
        // Without the header, the footer, the cursor's sign and a pane at the side.
        let outline = |rig: &Rig| -> Vec<String> {
            let columns = usize::from(if width < 120 { width } else { width / 5 * 3 }) - 1;
            let cut = |row: &str| row.chars().skip(1).take(columns).collect();
            rig.text().lines().skip(1).take(118).map(cut).collect()
        };
        let first = outline(rig.keys("\\\\"));
        for _ in 0..30 {
            assert_eq!(outline(rig.keys("j")), first, "at {width} columns");
        }
    }
    insta::assert_snapshot!("deep_45x20", Rig::new(&source, 45, 20).keys(&"j".repeat(12)).text());
}

#[test]
fn the_icon_that_stands_for_none_is_not_shown() {
    let mut rig = Rig::new(&NOTES.replace("image=\"35\"", "image=\"0\""), 130, 20);
    rig.shows("▾ Garden").shows("[2] Beans").lacks("[0]").keys("gr").lacks("icons");
}

#[test]
fn the_pane_has_the_rest_of_a_minimised_text() {
    let source = "<map><node TEXT='first&#10;second' TEXT_SHORTENED='true'/></map>";
    Rig::new(source, 80, 24).shows("first…").shows("second");
}

#[test]
fn markup_keeps_its_shape() {
    struct Case {
        html: &'static str,
        rows: &'static str,
    }
    for case in [
        Case {
            html: "<table><tr><td>a</td><td></td><td>c</td></tr>\
                   <tr><td></td><td>e<br/>f</td><td><ul><li>g</li></ul></td></tr></table>",
            rows: "╭────┬────┬──────╮\n\
                   │ a  │    │ c    │\n\
                   ├────┼────┼──────┤\n\
                   │    │ e  │ • g  │\n\
                   │    │ f  │      │\n\
                   ╰────┴────┴──────╯",
        },
        Case {
            html: "<table><tr><th colspan='2'>both</th></tr>\
                   <tr><td rowspan='2'>日本</td><td>b</td></tr><tr><td>c</td></tr></table>",
            rows: "╭───────────╮\n\
                   │ both      │\n\
                   ├──────┬────┤\n\
                   │ 日本 │ b  │\n\
                   │      │ c  │\n\
                   ╰──────┴────╯",
        },
        Case {
            html: "<table><tr><th>Vegetable</th><th>Sowing</th><th>Harvest</th></tr>\
                   <tr><td>Courgette</td><td>February</td><td>September</td></tr></table>",
            rows: "╭───────────┬───────────╮\n\
                   │ Vegetable │ Courgette │\n\
                   │ Sowing    │ February  │\n\
                   │ Harvest   │ September │\n\
                   ╰───────────┴───────────╯",
        },
        Case { html: "<table><tr><td>only a frame</td></tr></table>", rows: "only a frame" },
        Case {
            html: "<table><tr><td>a</td><td><table><tr><td>b</td><td>c</td></tr></table></td></tr>\
                   </table>",
            rows: "╭────┬───────╮\n│ a  │ b | c │\n╰────┴───────╯",
        },
        Case {
            html: "<ol start='9'><li>nine</li><li>ten, which is long enough to wrap\
                   <ul><li>in</li></ul></li></ol>",
            rows: "9. nine\n10. ten, which is long\n    enough to wrap\n    • in",
        },
        Case {
            html: "<p>said</p><blockquote>a quote that is long enough to wrap</blockquote>",
            rows: "said\n\n│ a quote that is long\n│ enough to wrap",
        },
        Case { html: "<pre>if a:\n\tb  =  1\n\nc</pre>", rows: "  if a:\n      b  =  1\n\n  c" },
        Case {
            html: "<p>- a typed item that is long enough</p>",
            rows: "- a typed item that is long\n  enough",
        },
    ] {
        let rows = Rig::new(&with_note(case.html), 30, 20).keys("r").note_rows();
        assert_eq!(rows, case.rows, "{}\n{rows}", case.html);
    }
}

#[test]
fn the_pane_at_the_side_repeats_a_text_only_as_a_heading_or_for_its_links() {
    let map = "<map><node TEXT='R'><node TEXT='bare'/><node TEXT='noted' LINK='x'/><node>\
        <richcontent TYPE='NODE'><html><body><a href='x'>linked</a></body></html></richcontent>\
        </node></node></map>";
    let mut rig = Rig::new(map, 140, 20);
    for (text, count) in [("bare", 1), ("noted", 2), ("linked", 2)] {
        assert_eq!(rig.keys("j").text().matches(text).count(), count, "{}", rig.text());
    }
}

#[test]
fn hints_for_one_node_move_no_others() {
    let mut rig = Rig::new("<map><node TEXT='R'><node TEXT='a' LINK='x'/></node></map>", 140, 20);
    let mut hints_after = |keys| rig.keys(keys).text().lines().last().unwrap().to_owned();
    let plain = hints_after("");
    let (steady, _) = plain.split_once("? help").unwrap();
    assert!(hints_after("j").starts_with(&format!("{steady}] follow")));
}

#[test]
fn a_time_of_change_that_reads_as_the_creation_is_left_out() {
    let dated = GARDEN.replace("TAGS=", "CREATED='961000000000' MODIFIED='961000000900' TAGS=");
    Rig::new(&dated, 80, 24).keys("jrG").shows("created").lacks("modified");
}

#[test]
fn a_page_shows_every_field_and_both_dates() {
    let dated = GARDEN.replace("TAGS=", "CREATED='961000000000' MODIFIED='1592000000000' TAGS=");
    let mut rig = Rig::new(&dated, 80, 24);
    rig.keys("jrG").shows("plot      14").shows("tags      spring").shows("icons     idea");
    rig.shows("created   2000-06-1").shows("modified  2020-06-1");
}

#[test]
fn a_page_scrolls_as_a_pager_does() {
    let mut rig = Rig::new(&long_note(), 80, 24);
    rig.keys("r").shows("line 19.").lacks("line 20.").keys("j").shows("line 20.");
    rig.keys(" ").shows("line 40.").lacks("line 41.").keys("u").shows("line 30.").lacks("line 31.");
    rig.keys("G").shows("line 200.").keys("k").lacks("line 200.").keys("g").shows("line 1.");
    rig.keys("G ").shows("this is the last node").keys("q").shows("• R");
}

#[test]
fn a_page_turns_to_every_node_in_order_and_changes_nothing() {
    let mut rig = Rig::new("R[a+[a1,a2+[x]],b]", 80, 24);
    let before = rig.bench.bytes();
    rig.keys("rll").bench.expect("R[a[*a1,a2+],b]", "");
    rig.keys(" ").keys(" ").bench.expect("R[a[a1,a2[*x]],b]", "");
    rig.keys("dxJ><Delete>p<=pasted>o").shows("does nothing on a page");
    assert_eq!(rig.bench.bytes(), before);
    rig.bench.expect("R[a[a1,a2[*x]],b]", "<>");
    Rig::new("R[a+[a1,a2+[x]],b]", 80, 24).keys("Grh").bench.expect("R[a[a1,a2[*x]],b]", "");
}

#[test]
fn links_are_stepped_through_followed_and_come_back_from() {
    let mut rig = Rig::new(GARDEN, 80, 12);
    rig.keys("jr<Tab>").shows("Cold frames").keys("<Enter>").shows("Old windows");
    rig.keys("[").keys("G").keys("<Tab>").shows("Enter follow").keys("<Enter>");
    assert!(rig.bench.said().contains("Open(\"https://example.org/weather\")"));
    rig.keys("<Shift-Tab>").shows("frames shut").keys("<Shift-Tab>").shows("link   https://");
    rig.keys("h<Tab><Tab><Enter>").shows("children  Cold frames").keys("[l").shows("Agreed");
}

#[test]
fn a_click_follows_a_link_even_where_it_wraps() {
    for keys in ["j", "jr"] {
        let mut rig = Rig::new(GARDEN, 80, 24);
        let screen = rig.keys(keys).text();
        let found = (0..).zip(screen.lines()).find_map(|(y, row)| Some((row.find("frames")?, y)));
        let (x, y) = found.unwrap();
        let click = Mouse { action: Action::Press, at: Position::new(x as u16, y) };
        let drawn = rig.screen.lay_out_in(rig.size, &mut rig.bench.editor);
        Pointer::default().handle(&mut rig.bench.editor, drawn, click, Instant::now());
        rig.draw().shows("Old windows");
    }
}

#[test]
fn a_page_is_found_again_where_it_was_left() {
    let mut rig = Rig::new(GARDEN, 80, 12);
    let left = rig.keys("jr").keys("  ").note_rows();
    assert_eq!(rig.keys("/windows").shows("Old windows").keys("<Esc>").note_rows(), left);
}

#[test]
fn matches_in_a_note_are_scrolled_into_sight_one_by_one() {
    for (start, width) in [("", 80), ("", 140), ("r", 80)] {
        let mut rig = Rig::new(&long_note(), width, 24);
        rig.keys(start).lacks("needle").keys("/needle<Enter>").shows("line 50. needle");
        rig.keys("n").shows("line 100. needle").keys("nn").shows("line 200. needle");
        rig.keys("n").shows("line 50. needle").keys("N").shows("line 200. needle");
    }
    let mut rig = Rig::new(&long_note(), 80, 24);
    rig.keys("/needle<Enter>n").shows("match 2 of 4").keys("r").shows("line 100. needle");
    rig.keys("g").keys("n").shows("line 50. needle");
    Rig::new(&long_note(), 80, 24).keys("fneedle<Enter>").shows("line 50. needle");
}

#[test]
fn the_last_match_in_a_note_leads_to_the_next_node() {
    let mut rig = Rig::new(GARDEN, 80, 24);
    rig.keys("/frost<Enter>nn").shows("match 3 of 4").shows("One frost kills");
    rig.keys("nn").shows("Old windows").keys("N").shows("match 4 of 4");
    // Without the pane there is nothing to step through.
    assert!(rig.keys("\\n").bench.outline().contains("*Cold frames"));
}

#[test]
fn editing_starts_at_the_place_being_read_and_returns_to_the_page() {
    struct Case {
        source: String,
        keys: &'static [&'static str],
        typed_at: &'static str,
    }
    let linked = "<p><a href='https://example.org/seeds'>Buy</a> seeds now</p>";
    for case in [
        Case { source: with_note("<p>words</p>"), keys: &["r"], typed_at: "words@" },
        Case { source: long_note(), keys: &["r"], typed_at: "@line 1." },
        Case { source: long_note(), keys: &["r", "f"], typed_at: "@line 18." },
        Case { source: long_note(), keys: &["r", "/needle<Enter>", "n"], typed_at: "100. @needle" },
        Case { source: with_note(linked), keys: &["r", "/seeds<Enter>"], typed_at: "Buy @seeds" },
        Case { source: GARDEN.into(), keys: &["jr", "/trays<Enter>"], typed_at: "Start in @trays" },
        Case { source: GARDEN.into(), keys: &["jr", "/March<Enter>"], typed_at: "rs in @March" },
    ] {
        let mut rig = Rig::new(&case.source, 80, 24);
        for keys in case.keys {
            rig.keys(keys);
        }
        rig.keys("i").keys("@<Esc>").shows(case.typed_at).shows("q close");
    }
}

#[test]
fn a_match_in_the_title_is_edited_there() {
    let mut rig = Rig::new("R[Alpha,Big Gamma ray]", 80, 24);
    rig.keys("r").keys("/Gamma<Enter>").keys("i@<Enter>");
    assert!(rig.bench.outline().contains("Big @Gamma ray"), "{}", rig.text());
}
