//! The editor against Vim, grep and dd.

use crate::maps::Kind;
use crate::measure::{MIB, Ratio, median, median_of_runs, take_turns};
use crate::process::{foldmap, run};
use crate::subcommands::SET_NOTE;
use crate::terminal::{Program, Repaint};
use anyhow::Result;
use std::path::Path;
use std::time::{Duration, Instant};

const HELD_KEYS: usize = 80;
/// Jump, fold, edit, move and undo, leaving the document as it was.
const OTHER_KEYS: [&str; 14] =
    ["G", "g", " ", " ", "G", "e", "x", "\r", "K", "u", "u", "g", "j", "g"];
const ROUNDS_OF_OTHER_KEYS: usize = 5;

pub fn measure(folder: &Path, kind: Kind, nodes: usize) -> Result<()> {
    let file = folder.join("A");
    let small_file = folder.join("small");
    kind.write(nodes, &file)?;
    kind.write(1000, &small_file)?;
    let size = file.metadata()?.len() as f64;
    println!("{kind}, {nodes} nodes, {:.1} MB", size / 1e6);

    let first_frame = median_of_runs(|| Ok(start(&file)?.first_frame))?;
    let vims_first_frame = median_of_runs(|| Ok(Program::start_vim(&file)?.first_frame))?;
    Ratio::of_seconds(first_frame, vims_first_frame).report("first frame / Vim", 1.0);
    Ratio::of_seconds(first_frame, median_of_runs(|| bare_scan(&file))?)
        .report_without_target("first frame / bare quick-xml scan");

    let mut vim = Program::start_vim(&file)?;
    let small_editor = start(&small_file)?;
    let mut editor = start(&file)?;
    hold_j(&mut editor, small_editor, &mut vim)?;
    Ratio::of_memory(editor.peak_bytes().unwrap_or(f64::NAN), 2.0 * size + 8.0 * MIB)
        .report("peak memory / (2 x file + 8 MiB)", 1.0);
    stay_idle(&mut editor);
    search(&mut editor, folder)?;
    Ratio::of_seconds(jump(&mut editor)?, first_frame)
        .report("Ctrl-P to the last node / first frame", 2.0);
    slowest_other_key(&mut editor, &mut vim)?
        .report("slowest of G g fold edit move undo / Vim's j", 10.0);
    editor.press("m")?;
    slowest_other_key(&mut editor, &mut vim)?.report("the same in the map view", 10.0);
    drop(editor);
    drop(vim);

    let copy = median_of_runs(|| Ok(run(folder, "dd", "if=A of=OUT bs=1M conv=fsync")?.seconds))?;
    let set = median_of_runs(|| Ok(run(folder, &foldmap(), SET_NOTE)?.seconds))?;
    Ratio::of_seconds(set, first_frame + copy).report("set / (first frame + dd)", 2.0);
    Ok(())
}

fn start(file: &Path) -> Result<Program> {
    Program::start(&[&foldmap()], file, "Atlas")
}

/// The seconds that it takes to read a file's XML and keep nothing.
fn bare_scan(file: &Path) -> Result<f64> {
    let start = Instant::now();
    let bytes = std::fs::read(file)?;
    let mut reader = quick_xml::Reader::from_reader(&bytes[..]);
    while reader.read_event()? != quick_xml::events::Event::Eof {}
    Ok(start.elapsed().as_secs_f64())
}

fn hold_j(editor: &mut Program, mut small_editor: Program, vim: &mut Program) -> Result<()> {
    let [vims, small, ours] =
        take_turns([vim, &mut small_editor, editor], HELD_KEYS, |program| program.press("j"))?;
    let seconds = Repaint::usual_seconds;
    let mean_bytes = Repaint::mean_bytes;
    Ratio::of_seconds(seconds(&ours), seconds(&vims)).report("j / Vim", 3.0);
    Ratio::of_seconds(seconds(&ours), seconds(&small)).report("j / j at 1,000 nodes", 1.5);
    Ratio::of_output(mean_bytes(&ours), mean_bytes(&vims)).report("bytes a key / Vim", 1.5);
    Ok(())
}

fn stay_idle(editor: &mut Program) {
    let before = editor.processor_time();
    let bytes = editor.read_burst(Duration::from_secs(2)).map_or(0, |burst| burst.bytes);
    let milliseconds = match (before, editor.processor_time()) {
        (Some(before), Some(after)) => (after - before).as_millis() as f64,
        _ => f64::NAN,
    };
    println!("  idle for 2 s: {bytes} bytes, {milliseconds} ms of CPU");
}

/// Leaves the cursor at the top, with no search.
fn search(editor: &mut Program, folder: &Path) -> Result<()> {
    let ours = median_of_runs(|| {
        editor.press("g")?;
        editor.time_until("\x03/needle\r", "1/1")
    })?;
    let grep = median_of_runs(|| Ok(run(folder, "grep", "-ic needle A")?.seconds))?;
    Ratio::of_seconds(ours, grep).report("search / grep -ic", 3.0);
    editor.press("\x03g")?;
    Ok(())
}

/// Seconds until the list offers the last node. Only the list can draw its last letter.
fn jump(editor: &mut Program) -> Result<f64> {
    median_of_runs(|| {
        let seconds = editor.time_until("\x10needl", "needle")?;
        editor.press("\x03")?;
        Ok(seconds)
    })
}

/// The median time of the slowest of the other keys, to that of Vim's `j`, which follows each.
fn slowest_other_key(editor: &mut Program, vim: &mut Program) -> Result<Ratio> {
    let mut times_by_key = vec![Vec::new(); OTHER_KEYS.len()];
    let mut vim_times = Vec::new();
    for _ in 0..ROUNDS_OF_OTHER_KEYS {
        for (key, times) in OTHER_KEYS.iter().zip(&mut times_by_key) {
            times.push(editor.press(key)?.seconds);
            vim_times.push(vim.press("j")?.seconds);
        }
    }
    let slowest = times_by_key.into_iter().map(median).fold(0.0, f64::max);
    Ok(Ratio::of_seconds(slowest, median(vim_times)))
}
