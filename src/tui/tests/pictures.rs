//! Pictures on a page: what is read, what is refused, and what reaches the terminal.

use super::reading::with_note;
use super::rig::Rig;
use crate::editor::PictureSetting;
use crate::tui::pictures::Graphics;
use crate::tui::theme::Depth;
use base64::Engine;
use image::{ImageFormat, Rgb, RgbImage};
use ratatui::style::Color;
use std::fs;
use std::io::Cursor;

const SIXEL_START: &str = "\x1bP";
const ASKS_ABILITIES: &str = "\x1b[c";

/// Red above blue.
fn flag(width: u32, height: u32, format: ImageFormat) -> Vec<u8> {
    let colour = |_, y| if y < height / 2 { Rgb([255, 0, 0]) } else { Rgb([0, 0, 255]) };
    let mut bytes = Cursor::new(Vec::new());
    RgbImage::from_fn(width, height, colour).write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// A page that is not open yet, with `flag.png` beside its map.
fn rig_with(html: &str) -> Rig {
    let rig = Rig::new(&with_note(html), 100, 24);
    fs::write(rig.bench.folder.path().join("flag.png"), flag(80, 80, ImageFormat::Png)).unwrap();
    rig
}

fn picture_then_lines() -> String {
    format!("<p><img src='flag.png'/></p>{}", "<p>a line</p>".repeat(60))
}

impl Rig {
    fn has_sent(&self, sequence: &str) -> bool {
        String::from_utf8_lossy(&self.sent).contains(sequence)
    }

    fn red_cells(&self) -> usize {
        let is_red = |colour| matches!(colour, Color::Rgb(240.., ..16, ..16));
        self.frame.content.iter().filter(|cell| is_red(cell.bg)).count()
    }

    fn answer(&mut self, report: &str) -> &mut Self {
        self.screen.take_report(report.as_bytes());
        self.draw()
    }
}

#[test]
fn each_format_is_shown_from_a_file_and_from_an_address() {
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Gif] {
        let bytes = flag(64, 32, format);
        let encoded = base64::engine::general_purpose::STANDARD.encode(&bytes);
        for source in ["a%20b.dat".to_owned(), format!("data:image/x;base64, {encoded}")] {
            let mut rig = rig_with(&format!("<img src='{source}'/>"));
            fs::write(rig.bench.folder.path().join("a b.dat"), &bytes).unwrap();
            assert_eq!(rig.red_cells(), 0, "the pane only names it");
            assert!((96..=128).contains(&rig.keys("r").red_cells()), "{format:?}\n{}", rig.text());
        }
    }
}

#[test]
fn a_node_s_own_image_and_one_in_a_table_are_shown() {
    let hook = "<map><node TEXT='R'><hook NAME='ExternalObject' URI='flag.png'/></node></map>";
    let mut rig = Rig::new(hook, 80, 24);
    fs::write(rig.bench.folder.path().join("flag.png"), flag(8, 8, ImageFormat::Png)).unwrap();
    assert_eq!(rig.keys("r").shows("[image: flag.png]").red_cells(), 4);
    let mut rig = rig_with("<table><tr><td><img src='flag.png'/></td><td>b</td></tr></table>");
    assert_eq!(rig.keys("r").shows(&format!("│ {} │    │", " ".repeat(40))).red_cells(), 400);
}

#[test]
fn what_cannot_be_shown_has_its_path_and_the_reason() {
    let mut huge = flag(1, 1, ImageFormat::Gif);
    huge[6..10].fill(0xFF);
    let whole = flag(80, 80, ImageFormat::Png);
    for (source, shown) in [
        ("gone/a.png", "gone/a.png: no such file"),
        ("https://example.invalid/a.png", "https://example.invalid/a.png: not a local file"),
        ("//example.invalid/a.png", "//example.invalid/a.png: not a local file"),
        ("folder", "folder: not a plain file"),
        ("test.mm", "test.mm: not a PNG, JPEG or GIF"),
        ("cut.png", "cut.png: damaged"),
        ("huge.gif", "huge.gif: 65535x65535 is more than 50 million pixels"),
        ("long.png", "long.png: larger than 32 MiB"),
        ("data:image/png;base64,!!", "embedded picture: its base64 is damaged"),
    ] {
        let mut rig = rig_with(&format!("<img src='{source}'/>"));
        let folder = rig.bench.folder.path();
        fs::create_dir(folder.join("folder")).unwrap();
        fs::write(folder.join("cut.png"), &whole[..whole.len() / 2]).unwrap();
        fs::write(folder.join("huge.gif"), &huge).unwrap();
        fs::File::create(folder.join("long.png")).unwrap().set_len((32 << 20) + 1).unwrap();
        rig.keys("r").shows(shown).keys("j").shows(shown);
    }
    rig_with("<img src='flag.png'/>").in_ascii(Depth::None).keys("r").shows("has no graphics");
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_is_not_opened() {
    let mut rig = rig_with("<img src='pipe.png'/>");
    let pipe = rig.bench.folder.path().join("pipe.png");
    rustix::fs::mkfifoat(rustix::fs::CWD, &pipe, rustix::fs::Mode::RWXU).unwrap();
    rig.keys("r").shows("pipe.png: not a plain file");
}

#[test]
fn the_terminal_is_asked_once_and_only_when_there_is_a_picture_to_show() {
    let mut rig = rig_with(&picture_then_lines());
    assert!(!rig.has_sent(ASKS_ABILITIES));
    assert_eq!(rig.keys("r").has_sent(ASKS_ABILITIES), cfg!(unix));
    assert!(!rig.keys("qr").has_sent(ASKS_ABILITIES));
    assert!(rig.answer("\x1b[?62;22c").answer("\x1b[6;20;10t").red_cells() > 0);
    for config in ["pictures = 'off'", "pictures = 'blocks'"] {
        let mut rig = rig_with(&picture_then_lines()).configured(config);
        assert!(!rig.keys("r").has_sent(ASKS_ABILITIES), "{config}");
        assert_eq!(rig.red_cells() > 0, config.contains("blocks"));
    }
}

#[cfg(unix)]
#[test]
fn sixel_is_sent_once_never_scrolled_and_erased_when_it_goes() {
    let mut rig = rig_with(&picture_then_lines());
    rig.keys("r").answer("\x1b[?62;4c").answer("\x1b[6;20;10t");
    assert!(rig.has_sent(SIXEL_START) && rig.red_cells() == 0);
    assert!(rig.draw().sent.is_empty());
    // The picture is 8 cells by 4, and starts in the sixth row.
    let erases = "\x1b[6;3H\x1b[8X\x1b[7;3H\x1b[8X\x1b[8;3H\x1b[8X\x1b[9;3H\x1b[8X";
    rig.keys("j");
    assert!(rig.has_sent(erases) && rig.has_sent(SIXEL_START) && !rig.has_sent("\x1b[r"));
    for cover in ["q", ":", "?", "i", "G"] {
        rig.keys("<Esc>");
        rig.bench.editor.reading.is_page = false;
        assert!(rig.keys("r").keys(cover).has_sent(erases), "{cover}");
        assert!(!rig.has_sent(SIXEL_START), "{cover}");
    }
    rig.keys("g").screen.forget();
    assert!(rig.draw().has_sent(SIXEL_START));
}

#[test]
fn each_protocol_of_the_config_is_sent() {
    for (name, start) in [("sixel", SIXEL_START), ("kitty", "\x1b_G"), ("iterm2", "\x1b]1337;")] {
        let mut rig = rig_with(&picture_then_lines()).configured(&format!("pictures = '{name}'"));
        assert!(rig.keys("r").has_sent(start), "{name}");
        assert!(rig.keys("jjjjj").has_sent(start), "{name}, cut off at the top");
    }
}

#[test]
fn nothing_is_asked_through_tmux() {
    let in_tmux = |name: &str| if name == "TERM" { "tmux-256color".into() } else { String::new() };
    let mut rig = rig_with(&picture_then_lines());
    rig = rig.with_graphics(Graphics::new(PictureSetting::Auto, in_tmux));
    assert!(!rig.keys("r").has_sent(ASKS_ABILITIES));
    assert!(rig.answer("\x1b[?62;4c").answer("\x1b[6;20;10t").red_cells() > 0);
}

#[cfg(unix)]
#[test]
fn a_kitty_that_is_too_old_gets_half_blocks() {
    let in_kitty = |name: &str| if name == "TERM" { "xterm-kitty".into() } else { String::new() };
    for (version, has_graphics) in [("\x1b[>1;4000;26c", false), ("\x1b[>1;4000;28c", true)] {
        let graphics = Graphics::new(PictureSetting::Auto, in_kitty);
        let mut rig = rig_with(&picture_then_lines()).with_graphics(graphics);
        rig.keys("r").answer(version).answer("\x1b[6;20;10t");
        assert_eq!(rig.has_sent("\x1b_G"), has_graphics, "{version:?}");
    }
}

#[test]
fn a_picture_in_the_map_s_package_is_shown() {
    let mut rig = rig_with("");
    rig.keys("S{dir}/p.freeplanez<Enter><:attach file>{dir}/flag.png<Enter><Enter>");
    fs::remove_file(rig.bench.folder.path().join("flag.png")).unwrap();
    assert_eq!(rig.keys("r").shows("[image: flag.png]").red_cells(), 400);
}
