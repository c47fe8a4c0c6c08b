//! The bytes that reach the terminal: few, harmless, and enough to make it show the frame.

use super::rig::{FEATURES, NOTES, Rig, TOUR, Wire, emulator};
use crate::editor::PictureSetting;
use crate::tui::pictures::Graphics;
use crate::tui::screen::Screen;
use crate::tui::theme::{Depth, Theme};
use proptest::prelude::*;
use ratatui::Terminal;
use ratatui::buffer::{Buffer, CellDiffOption};
use ratatui::layout::{Rect, Size};
use std::num::NonZeroU16;

const KEYS: &[&str] = &[
    "j", "j", "j", "k", "k", "l", "h", "G", "g", "<Space>", "0", "m", "\\", "e", "i", "a", ":",
    "?", "/a", "<Esc>", "<Esc>", "<Esc>", "日本", "<PgDn>", "z", "Z", "J", ">", "o", "fs", "r",
    "<Tab>", "n",
];
/// Graphemes whose width is easy to get wrong: with VS16, with ZWJ, a flag, a conjunct, and
/// half-width kana with a sound mark.
const AWKWARD: [&str; 5] = ["❤\u{FE0F}", "👩\u{200D}🚀", "🇯🇵", "स्त्री", "ｶﾞ"];

/// The bytes that draw a frame on a terminal that shows nothing yet.
fn paint_afresh(frame: &Buffer) -> Vec<u8> {
    let wire = Wire::default();
    let mut terminal = Terminal::new(wire.backend()).unwrap();
    terminal.backend_mut().set_size(frame.area.as_size());
    terminal.draw(|fresh| fresh.buffer_mut().clone_from(frame)).unwrap();
    wire.take()
}

/// Each cell's text, and whether it is in reverse video.
fn cells(emulator: &vt100::Parser, area: Rect) -> Vec<(String, bool)> {
    let cells = area.positions().map(|at| emulator.screen().cell(at.y, at.x).unwrap());
    cells.map(|cell| (cell.contents().trim().to_owned(), cell.inverse())).collect()
}

#[test]
fn only_what_changed_is_sent() {
    let names: Vec<_> =
        (0..200).map(|number| format!("row {number} of a long list of rows")).collect();
    let mut rig = Rig::new(&format!("R[{}]", names.join(",")), 120, 40);
    assert_eq!(rig.draw().sent.len(), 0);
    let most = (0..150).map(|_| rig.keys("j").sent.len()).max().unwrap();
    assert!(most < 300, "{most} bytes for one key");
}

#[test]
fn a_forgotten_or_resized_screen_is_sent_whole() {
    let mut rig = Rig::new(FEATURES, 80, 24);
    rig.screen.forget();
    rig.draw();
    assert_eq!(rig.sent, paint_afresh(&rig.frame));
    for size in [Size::new(50, 12), Size::new(100, 30)] {
        rig.size = size;
        rig.draw();
        assert_eq!(rig.frame.area.as_size(), size);
        assert_eq!(rig.sent, paint_afresh(&rig.frame));
    }
}

#[test]
fn awkward_graphemes_are_sent_whole_and_push_nothing_off_the_row() {
    for grapheme in AWKWARD {
        let rig = Rig::new(&format!("R[{}end]", format!("{grapheme}.").repeat(30)), 40, 12);
        let sent = String::from_utf8(rig.sent).unwrap();
        assert_eq!(sent.matches(&format!("{grapheme}\x1b[")).count(), 30, "{sent:?}");
        assert_eq!(sent.matches("end").count(), 1, "{sent:?}");
    }
}

#[test]
fn a_dialog_s_border_is_drawn_over_half_a_wide_character() {
    for indent in ["", "x"] {
        let row = format!("{indent}{}", "語".repeat(200));
        let shown = Rig::new(&format!("R[{row}]"), 120, 12).keys(":").text();
        assert!(shown.lines().nth(2).unwrap().contains("│ >"), "{shown}");
    }
}

#[test]
fn control_characters_are_marks_wherever_a_file_s_text_is_shown() {
    let text = "a&#x1b;]0;b&#x7;&#x9b;&#x202e;";
    let source = format!(
        "<map><node TEXT='{text}' LINK='{text}'><attribute NAME='{text}' VALUE='{text}'/>\
         <icon BUILTIN='{text}'/><node TEXT='{text}'/></node></map>"
    );
    for keys in ["", "j", "m", "jz", "e", "a", "a<Enter>", "r", "r<Tab>"] {
        let mut rig = Rig::new(&source, 100, 20);
        let sent = String::from_utf8(paint_afresh(&rig.keys(keys).frame)).unwrap();
        assert!(sent.contains("]0;b"), "{keys}: {sent:?}");
        for harmful in ["\x1b]", "\x07", "\u{9b}", "\u{202e}"] {
            assert!(!sent.contains(harmful), "{keys}: {sent:?}");
        }
    }
}

#[test]
fn only_a_cell_of_forced_width_may_carry_an_escape_sequence() {
    let sequence = "\x1b_Gpicture\x1b\\";
    let mut frame = Buffer::empty(Rect::new(0, 0, 40, 2));
    frame[(0, 0)].set_symbol(sequence);
    assert!(!String::from_utf8(paint_afresh(&frame)).unwrap().contains(sequence));
    frame[(0, 0)].set_diff_option(CellDiffOption::ForcedWidth(NonZeroU16::MIN));
    assert!(String::from_utf8(paint_afresh(&frame)).unwrap().contains(sequence));
}

#[test]
fn a_screen_of_a_few_cells_is_drawn_in_every_mode() {
    for keys in
        ["", "m", "e", "me", "jji", "jja", ":", "?/a", "/a", "xq", "jj", "jjr", "jjr<Tab>", "r?"]
    {
        let mut rig = Rig::new(FEATURES, 80, 24);
        rig.keys(keys);
        let theme = Theme::new(&Default::default(), Depth::True, false);
        let graphics = Graphics::new(PictureSetting::Auto, |_| String::new());
        let mut screen = Screen::with_backend(Wire::default().backend(), theme, graphics).unwrap();
        for corner in Rect::new(1, 1, 6, 5).positions() {
            let size = Size::new(corner.x, corner.y);
            assert_eq!(screen.draw_in(size, &mut rig.bench.editor).unwrap().area.as_size(), size);
            assert!(rig.bench.editor.view.page > 0, "{keys} at {size}");
        }
    }
}

proptest! {
    #![proptest_config(crate::testing::config(60))]

    #[test]
    fn random_keys_at_any_size_leave_the_terminal_as_a_fresh_paint_would(
        document in 0..3usize,
        (width, height) in prop_oneof![1 => (2..40u16, 2..10u16), 3 => (40..130u16, 10..30u16)],
        keys in prop::collection::vec(prop::sample::select(KEYS), 0..120),
    ) {
        let mut rig = Rig::new([FEATURES, NOTES, TOUR][document], width, height);
        for key in keys {
            rig.keys(key);
            let mut fresh = emulator(rig.size);
            fresh.process(&paint_afresh(&rig.frame));
            prop_assert!(
                cells(&rig.emulator, rig.frame.area) == cells(&fresh, rig.frame.area),
                "\n{}\n{}",
                rig.text(),
                fresh.screen().contents()
            );
        }
    }
}
