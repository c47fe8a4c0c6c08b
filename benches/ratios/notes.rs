//! Typing in a very long note, against typing in a short one.

use crate::measure::{Ratio, take_turns};
use crate::process::foldmap;
use crate::terminal::{Program, Repaint};
use anyhow::Result;
use std::path::Path;
use std::time::Duration;

const PARAGRAPH: &str = "<p>A paragraph of the note, with <b>some words</b> in bold, and enough others to wrap in a narrow pane.</p>\n";
const LONG_NOTE_BYTES: usize = 1 << 20;
const TYPED: &str = "The quick brown fox jumps over the lazy dog, and back again.";

pub fn measure(folder: &Path) -> Result<()> {
    println!("a formatted note of 1 MB");
    let mut short = open_note(&folder.join("short.mm"), 1)?;
    let mut long = open_note(&folder.join("long.mm"), LONG_NOTE_BYTES / PARAGRAPH.len())?;
    let letters = TYPED.chars().flat_map(|letter| [letter, letter]);
    let mut letters = letters.map(String::from);
    let [short_keys, long_keys] = take_turns([&mut short, &mut long], TYPED.len(), |program| {
        program.press(&letters.next().unwrap_or_default())
    })?;
    let usual = Repaint::usual_seconds;
    let slowest = |keys: &[Repaint]| keys.iter().map(|key| key.seconds).fold(0.0, f64::max);
    Ratio::of_seconds(usual(&long_keys), usual(&short_keys))
        .report("a key / in a short note", 10.0);
    Ratio::of_seconds(slowest(&long_keys), slowest(&short_keys))
        .report_without_target("the slowest key / in a short note");
    Ok(())
}

fn open_note(file: &Path, paragraphs: usize) -> Result<Program> {
    let html = format!("<html><body>\n{}</body></html>", PARAGRAPH.repeat(paragraphs));
    let note = format!("<richcontent TYPE=\"NOTE\">{html}</richcontent>");
    std::fs::write(file, format!("<map><node TEXT=\"Atlas\">{note}</node></map>"))?;
    let mut program = Program::start(&[&foldmap()], file, "Atlas")?;
    program.time_until("i", "keep")?;
    program.read_burst(Duration::from_millis(200));
    Ok(program)
}
