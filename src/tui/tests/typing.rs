//! What is on the screen while a field is typed in.

use super::rig::Rig;
use ratatui::style::Modifier;

#[test]
fn a_note_takes_the_whole_screen_once_it_outgrows_its_pane() {
    let mut rig = Rig::new("R[sibling]", 80, 12);
    assert!(rig.keys("ishort").text().contains("sibling"));
    let shown = rig.keys(&"<Enter>line".repeat(12)).keys("!").text();
    assert!(!shown.contains("sibling") && shown.contains("line!"), "{shown}");
    assert!(rig.keys("<Esc>").text().contains("sibling"));
}

#[test]
fn typing_is_visible_past_what_sixteen_bits_can_count() {
    let mut rig = Rig::new("R", 80, 12);
    let lines = "line\n".repeat(70_000);
    assert!(rig.keys(&format!("i<={lines}>")).keys("last").text().contains(" last"));
    assert!(rig.keys("<Ctrl-Home>first").text().contains(" firstline"));
}

#[test]
fn a_formatted_field_is_styled_as_it_is_typed() {
    let mut rig = Rig::new("R", 80, 12);
    let mut shown_with = |keys, modifier| {
        rig.keys(keys);
        let cells = &rig.screen.draw_in(rig.size, &mut rig.bench.editor).unwrap().content;
        let digits = cells.iter().filter(|cell| ["5", "6", "7"].contains(&cell.symbol()));
        let styled = digits.filter(|cell| cell.modifier.contains(modifier));
        styled.map(|cell| cell.symbol()).collect::<String>()
    };
    assert_eq!(shown_with("i5 日本 **6** *7*", Modifier::BOLD), "");
    assert_eq!(shown_with("<Ctrl-T>", Modifier::BOLD), "6");
    assert_eq!(shown_with("", Modifier::ITALIC), "7");
    assert!(rig.text().contains("formatted (Ctrl-T)"));
}

#[test]
fn a_note_opens_where_it_was_being_read() {
    let lines: String = (1..=60).map(|number| format!("<p><b>row</b> {number}</p>")).collect();
    let note =
        format!("<richcontent TYPE=\"NOTE\"><html><body>{lines}</body></html></richcontent>");
    let map = format!("<map><node TEXT=\"R\">{note}</node></map>");
    for reading in ["<:scroll pane down><:scroll pane down>", "r<PgDn>"] {
        let mut rig = Rig::new(&map, 130, 12);
        let top = rig.keys("").keys(reading).text();
        let first_row = top.split_once("row ").unwrap().1.split_whitespace().next().unwrap();
        assert_ne!(first_row, "1");
        let shown = rig.keys("i!").text();
        assert!(shown.contains(&format!("**!row** {first_row}")), "{top}\n{shown}");
    }
    let shown = Rig::new(&map, 130, 12).keys("/row 4<Enter>").keys("n").keys("i!").text();
    assert!(shown.contains("**!row** 40"), "{shown}");
}
