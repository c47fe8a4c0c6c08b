//! Screens, as a terminal emulator shows the bytes that were sent to it.

mod picture;

use super::draw::Frame;
use super::grid;
use super::guarded;
use super::mouse::{self, Action};
use super::painter::Painter;
use super::theme::{Depth, Theme};
use crate::editor::tests::Bench;
use crate::editor::{Colours, Config};
use crate::text;
use ratatui::layout::Position;

const FEATURES: &str = include_str!("../../../tests/fixtures/features.mm");
const TOUR: &str = include_str!("../../../assets/tour.mm");
const NOTES: &str = include_str!("../../../tests/fixtures/notes.ergonotes");

struct Screen {
    bench: Bench,
    theme: Theme,
    frame: Frame,
    painter: Painter,
    emulator: vt100::Parser,
    size: (u16, u16),
    /// For the last frame.
    bytes_sent: usize,
}

fn emulator((width, height): (u16, u16)) -> vt100::Parser {
    vt100::Parser::new(height.try_into().unwrap(), width.try_into().unwrap(), 0)
}

impl Screen {
    fn new(source: &str, size: (u16, u16)) -> Self {
        Self::themed(source, size, Depth::True, false)
    }

    fn themed(source: &str, size: (u16, u16), depth: Depth, is_ascii: bool) -> Self {
        let (theme, emulator) = (Theme::new(&Colours::default(), depth, is_ascii), emulator(size));
        let bench = if source == TOUR {
            Bench::with(source.as_bytes(), "tour.mm", Config::default())
        } else {
            Bench::new(source)
        };
        let mut screen = Self {
            bench,
            theme,
            frame: Frame::default(),
            painter: Painter::new(true),
            emulator,
            size,
            bytes_sent: 0,
        };
        screen.keys("");
        screen
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        self.bench.keys(keys);
        self.frame.draw(&mut self.bench.editor, &self.theme, self.size);
        let bytes = self.painter.paint(&self.frame);
        self.emulator.process(bytes);
        self.bytes_sent = bytes.len();
        self
    }

    fn text(&self) -> String {
        self.emulator
            .screen()
            .rows(0, self.size.0)
            .map(|row| row.trim_end().to_owned() + "\n")
            .collect()
    }

    /// The frame's text, with the style of each styled stretch written after it.
    fn styled(&self) -> String {
        let row = |cells: &[grid::Cell]| {
            let runs = cells.chunk_by(|a, b| a.pen == b.pen).map(|run| {
                let words: String =
                    run.iter().map(|&cell| self.frame.grid.grapheme(cell)).collect();
                let (modifier, [fg, bg]) = (run[0].pen.modifier, run[0].pen.colours());
                let style = format!("{modifier:?} {fg} on {bg}").to_lowercase();
                let style = style.replace("none", "").replace(" on reset", "").replace("reset", "");
                if style.trim().is_empty() { words } else { format!("[{words}]({})", style.trim()) }
            });
            runs.collect::<String>().trim_end().to_owned() + "\n"
        };
        self.frame.grid.rows().map(row).collect()
    }

    fn mouse(&mut self, action: Action, on: &str) -> &mut Self {
        let text = self.text();
        let (row, column) = text
            .lines()
            .enumerate()
            .find_map(|(row, line)| Some((row, text::width(&line[..line.find(on)?]))))
            .unwrap();
        let target = self.frame.target(Position::new(column as u16, row as u16));
        mouse::handle(&mut self.bench.editor, action, target);
        self.keys("")
    }
}

#[test]
fn both_views_at_three_sizes() {
    for (width, height) in [(40, 10), (80, 24), (132, 30)] {
        let mut screen = Screen::new(FEATURES, (width, height));
        insta::assert_snapshot!(format!("outline_{width}x{height}"), screen.keys("jj").text());
        insta::assert_snapshot!(format!("map_{width}x{height}"), screen.keys("hm").text());
    }
}

#[test]
fn styled_text() {
    insta::assert_snapshot!(Screen::new(FEATURES, (110, 22)).keys("/pricing p<Enter>").styled());
}

#[test]
fn ascii_without_colour() {
    let mut screen = Screen::themed(
        &FEATURES.replace("調査と面接 😀", "Interviews"),
        (80, 20),
        Depth::None,
        true,
    );
    let shown = screen.keys("jj").styled() + &screen.keys("m").styled();
    assert!(shown.is_ascii());
    insta::assert_snapshot!(shown);
}

#[test]
fn dialogs_in_the_least_room() {
    let dialog = |keys| format!("{keys}\n{}", Screen::new(FEATURES, (40, 10)).keys(keys).text());
    let shown = [
        "jje and more words than fit",
        "jji",
        "jjaoname",
        "*fla",
        ":",
        "?",
        "jjxjJoNew<Esc>vq",
        "fis:todo",
        "G<Space>pass",
    ]
    .map(dialog);
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn ergonotes_damage_and_escape_sequences() {
    let mut notes = Screen::new(NOTES, (80, 9));
    let broken = Screen::new("<map><node TEXT='a&#x1b;[2J&#x9b;'><node TEXT='cut", (80, 6)).text();
    insta::assert_snapshot!([notes.text(), notes.keys("m").text(), broken].join("\n"));
}

#[test]
fn the_mouse_selects_folds_and_scrolls() {
    let (mut screen, click) =
        (Screen::new("R[alpha[one,two],beta,gamma,delta]", (90, 12)), Action::Click);
    screen.mouse(click, "beta").bench.expect("R[alpha[one,two],*beta,gamma,delta]", "");
    screen.mouse(click, "▾ alpha").bench.expect("R[*alpha+,beta,gamma,delta]", "");
    screen.mouse(Action::WheelDown, "beta").bench.expect("R[alpha+,beta,gamma,*delta]", "");
    screen
        .keys("m")
        .mouse(click, "alpha")
        .mouse(click, "alpha")
        .bench
        .expect("R[*alpha[one,two],beta,gamma,delta]", "");
    let mut screen = Screen::new(FEATURES, (90, 8));
    assert!(
        screen
            .keys("jj")
            .mouse(Action::WheelDown, "Three")
            .text()
            .lines()
            .nth(1)
            .unwrap()
            .contains("Ask finance")
    );
}

#[test]
fn only_what_changed_is_sent() {
    let names: Vec<_> =
        (0..200).map(|number| format!("row {number} of a long list of rows")).collect();
    let mut screen = Screen::new(&format!("R[{}]", names.join(",")), (120, 40));
    assert_eq!(screen.keys("").bytes_sent, 0);
    let most = (0..150).map(|_| screen.keys("j").bytes_sent).max().unwrap();
    assert!(most < 300, "{most} bytes for one key");
}

#[test]
fn random_keys_at_any_size_leave_the_terminal_as_a_fresh_paint_would() {
    const KEYS: [&str; 30] = [
        "j", "j", "j", "k", "k", "l", "h", "G", "g", "<Space>", "0", "m", "\\", "e", "i", "a", ":",
        "?", "/a", "<Esc>", "<Esc>", "<Esc>", "日本", "<PgDn>", "z", "Z", "J", ">", "o", "fs",
    ];
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let size = if seed % 4 == 0 {
            (rng.u16(2..40), rng.u16(2..10))
        } else {
            (rng.u16(40..130), rng.u16(10..30))
        };
        let mut screen = Screen::new([FEATURES, NOTES, TOUR][seed as usize % 3], size);
        for _ in 0..60 {
            screen.keys(rng.choice(KEYS).unwrap());
            let mut fresh = emulator(size);
            fresh.process(Painter::new(true).paint(&screen.frame));
            let cells = |emulator: &vt100::Parser| {
                let cell = |(y, x)| {
                    emulator
                        .screen()
                        .cell(y, x)
                        .map(|cell| (cell.contents().trim().to_owned(), cell.inverse()))
                };
                (0..size.1)
                    .flat_map(|y| (0..size.0).map(move |x| (y, x)))
                    .map(cell)
                    .collect::<Vec<_>>()
            };
            assert!(
                cells(&screen.emulator) == cells(&fresh),
                "seed {seed}:\n{}\n{}",
                screen.text(),
                fresh.screen().contents()
            );
        }
    }
}

#[test]
fn a_panic_becomes_an_error_and_keeps_the_work() {
    let mut bench = Bench::new("R");
    let error =
        guarded(&mut bench.keys("ihalf").editor, |_| panic!("on purpose")).unwrap_err().to_string();
    assert!(error.contains("on purpose") && error.contains("unsaved work was kept"), "{error}");
}

/// Run with `FOLDMAP_WRITE_DOCS=1` to draw them anew.
#[test]
fn the_readme_s_pictures_are_current() {
    let outline = Screen::new(TOUR, (92, 13)).keys("jjjjjj").text();
    let map = picture::svg(
        &Screen::new(TOUR, (140, 24)).keys("\\/Rearrange<Enter><Esc><Space>sm").frame.grid,
    );
    let [readme, image] =
        ["README.md", "docs/map.svg"].map(|name| format!("{}/{name}", env!("CARGO_MANIFEST_DIR")));
    let read = |path| std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    if std::env::var_os("FOLDMAP_WRITE_DOCS").is_some() {
        let block = regex::Regex::new("(?s)```text\n.*?```").unwrap();
        std::fs::write(&readme, &*block.replace(&read(&readme), format!("```text\n{outline}```")))
            .unwrap();
        std::fs::write(&image, &map).unwrap();
    }
    assert!(read(&readme).contains(&outline) && read(&image) == map);
}
