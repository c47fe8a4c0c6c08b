//! `cargo bench` prints foldmap's speed as ratios to Vim, grep and dd, measured in the same run.
//! Numbers after `--` are the sizes to measure, in nodes.

mod maps;
mod terminal;

use anyhow::{Context, Result, ensure};
use maps::Kind;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use terminal::Program;

const FOLDMAP: &str = env!("CARGO_BIN_EXE_foldmap");
const VIM: [&str; 9] =
    ["vim", "-u", "NONE", "-N", "-n", "-i", "NONE", "--cmd", "set cursorline ruler"];
const RUNS: usize = 3;
const HELD_KEYS: usize = 80;
const MIB: f64 = (1 << 20) as f64;
/// Jump, fold, edit, move and undo, leaving the document as it was.
const OTHER_KEYS: [&str; 14] =
    ["G", "g", " ", " ", "G", "e", "x", "\r", "K", "u", "u", "g", "j", "g"];
/// `A` is the map, `B` and `C` are edited copies of it, and `OUT` is scratch.
const SUBCOMMANDS: [&str; 11] = [
    "cat A",
    "cat A --json",
    "set OUT 1.2 --note UNIQUE",
    "add OUT 1 UNIQUE",
    "rm OUT 1.3",
    "grep plan A",
    "check A",
    "convert A - --to ergonotes",
    "convert A - --to html",
    "diff B C",
    "merge A B C -o -",
];

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn repeat(measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    std::iter::repeat_with(measure).take(RUNS).collect::<Result<_>>().map(median)
}

/// Seconds and peak bytes of a command, run in `folder` with that as its home.
fn run(folder: &Path, program: &str, arguments: &str) -> Result<(f64, f64)> {
    let arguments = arguments.replace("UNIQUE", &fastrand::u64(..).to_string());
    let mut command = Command::new(program);
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .env("HOME", folder)
        .env_remove("XDG_STATE_HOME")
        .stderr(Stdio::null());
    // grep stops at the first match if it sees that its output is thrown away.
    command.stdout(if program == "grep" { Stdio::piped() } else { Stdio::null() });
    let (start, mut peak) = (Instant::now(), f64::NAN);
    let mut child = command.spawn().with_context(|| format!("cannot run {program}"))?;
    while child.try_wait()?.is_none() {
        peak = terminal::peak_bytes(child.id()).unwrap_or(peak);
        std::thread::sleep(Duration::from_micros(500));
    }
    ensure!(matches!(child.wait()?.code(), Some(0 | 1)), "{program} {arguments} failed");
    Ok((start.elapsed().as_secs_f64(), peak))
}

fn bare_scan(file: &Path) -> Result<f64> {
    let (start, bytes) = (Instant::now(), std::fs::read(file)?);
    let mut reader = quick_xml::Reader::from_reader(&bytes[..]);
    while reader.read_event()? != quick_xml::events::Event::Eof {}
    Ok(start.elapsed().as_secs_f64())
}

/// For each subject, its median seconds and what else each round measured. The subjects take
/// turns, so that noise falls on all alike.
fn take_turns<S, T, const N: usize>(
    mut subjects: [S; N],
    rounds: usize,
    mut measure: impl FnMut(&mut S) -> Result<(f64, T)>,
) -> Result<[(f64, Vec<T>); N]> {
    let mut results = [(); N].map(|()| (Vec::new(), Vec::new()));
    for index in (0..N).cycle().take(N * rounds) {
        results[index].extend([measure(&mut subjects[index])?]);
    }
    Ok(results.map(|(times, rest)| (median(times), rest)))
}

/// For each program, the median seconds and the mean bytes of a key while `j` is held.
fn hold_j<const N: usize>(programs: [&mut Program; N]) -> Result<[(f64, f64); N]> {
    let presses = take_turns(programs, HELD_KEYS, |program| program.press("j"))?;
    Ok(presses.map(|(time, sizes)| (time, sizes.iter().sum::<usize>() as f64 / HELD_KEYS as f64)))
}

/// The median seconds of the slowest of the other keys, and of Vim's `j`, which follows each.
fn slowest_other_key(editor: &mut Program, vim: &mut Program) -> Result<(f64, f64)> {
    let (mut times, mut vim_times) = (vec![Vec::new(); OTHER_KEYS.len()], Vec::new());
    for (index, key) in OTHER_KEYS.iter().enumerate().cycle().take(OTHER_KEYS.len() * 5) {
        times[index].push(editor.press(key)?.0);
        vim_times.push(vim.press("j")?.0);
    }
    Ok((times.into_iter().map(median).fold(0.0, f64::max), median(vim_times)))
}

fn report(what: &str, (ours, theirs): (f64, f64), (unit, scale): (&str, f64), target: f64) {
    let (ratio, verdict) = (ours / theirs, if ours / theirs > target { "  MISSED" } else { "" });
    println!(
        "  {what:<44} {:>8.2} / {:>8.2} {unit:<3} = {ratio:>5.2}  (at most {target}){verdict}",
        ours * scale,
        theirs * scale
    );
}

fn measure_editor(folder: &Path, kind: Kind, nodes: usize) -> Result<()> {
    let (file, small, milliseconds) = (folder.join("A"), folder.join("small"), ("ms", 1e3));
    kind.write(nodes, &file).and_then(|()| kind.write(1000, &small))?;
    let size = file.metadata()?.len() as f64;
    println!("{}, {nodes} nodes, {:.1} MB", kind.name(), size / 1e6);
    let open = |command: &[&str]| repeat(|| Ok(Program::start(command, &file)?.1));
    let (our_open, vim_open, scan) = (open(&[FOLDMAP])?, open(&VIM)?, repeat(|| bare_scan(&file))?);
    report("first frame / Vim", (our_open, vim_open), milliseconds, 1.0);
    println!(
        "  {:<44} {:>8.2} / {:>8.2} ms  = {:>5.2}",
        "first frame / bare quick-xml scan",
        our_open * 1e3,
        scan * 1e3,
        our_open / scan
    );

    let [(mut vim, _), (mut small_editor, _), (mut editor, _)] = [
        Program::start(&VIM, &file)?,
        Program::start(&[FOLDMAP], &small)?,
        Program::start(&[FOLDMAP], &file)?,
    ];
    let [(vim_j, vim_bytes), (small_j, _), (our_j, our_bytes)] =
        hold_j([&mut vim, &mut small_editor, &mut editor])?;
    drop(small_editor);
    report("j / Vim", (our_j, vim_j), milliseconds, 3.0);
    report("j / j at 1,000 nodes", (our_j, small_j), milliseconds, 1.5);
    report("bytes a key / Vim", (our_bytes, vim_bytes), ("B", 1.0), 1.5);
    report(
        "peak memory / (2 x file + 8 MiB)",
        (editor.peak_bytes().unwrap_or(f64::NAN), 2.0 * size + 8.0 * MIB),
        ("MiB", 1.0 / MIB),
        1.0,
    );
    let (before, (idle_bytes, _)) = (editor.processor_time(), editor.drain(Duration::from_secs(2)));
    println!(
        "  idle for 2 s: {idle_bytes} bytes, {} ms of CPU",
        editor
            .processor_time()
            .zip(before)
            .map_or(f64::NAN, |(now, then)| (now - then) as f64 * 10.0)
    );
    let search =
        repeat(|| editor.press("g").and_then(|_| editor.time_until("\x03/needle\r", "1/1")))?;
    report(
        "search / grep -ic",
        (search, repeat(|| Ok(run(folder, "grep", "-ic needle A")?.0))?),
        milliseconds,
        3.0,
    );
    editor.press("\x03g")?;
    report(
        "slowest of G g fold edit move undo / Vim's j",
        slowest_other_key(&mut editor, &mut vim)?,
        milliseconds,
        10.0,
    );
    editor.press("m")?;
    report(
        "the same in the map view",
        slowest_other_key(&mut editor, &mut vim)?,
        milliseconds,
        10.0,
    );
    drop((editor, vim));

    let copy = repeat(|| Ok(run(folder, "dd", "if=A of=OUT bs=1M conv=fsync")?.0))?;
    report(
        "set / (first frame + dd)",
        (repeat(|| Ok(run(folder, FOLDMAP, SUBCOMMANDS[2])?.0))?, our_open + copy),
        milliseconds,
        2.0,
    );
    Ok(())
}

fn write_subcommand_files(folder: &Path, kind: Kind, nodes: usize) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    kind.write(nodes, &folder.join("A"))?;
    for (copy, change) in [
        ("B", "set B 1.1 --text ours"),
        ("C", "add C 1.2 theirs"),
        ("OUT", "set OUT 1 --text scratch"),
    ] {
        std::fs::copy(folder.join("A"), folder.join(copy))?;
        run(folder, FOLDMAP, change)?;
    }
    Ok(())
}

/// Each subcommand against itself on a tenth of the nodes.
fn measure_subcommands(large: &Path, kind: Kind, nodes: usize) -> Result<()> {
    println!("{}, {nodes} nodes against {}", kind.name(), nodes / 10);
    let small = &large.join("tenth");
    write_subcommand_files(large, kind, nodes)?;
    write_subcommand_files(small, kind, nodes / 10)?;
    for arguments in SUBCOMMANDS {
        let runs = take_turns([large, small], RUNS, |folder| run(folder, FOLDMAP, arguments))?;
        let [(large_time, large_peak), (small_time, small_peak)] =
            runs.map(|(time, peaks)| (time, peaks.into_iter().fold(f64::NAN, f64::max)));
        report(arguments, (large_time, small_time), ("ms", 1e3), 12.0);
        report("  its memory", (large_peak, small_peak), ("MiB", 1.0 / MIB), 12.0);
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut sizes: Vec<usize> =
        std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    if sizes.is_empty() {
        sizes = vec![100_000, 1_000_000];
    }
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    for (is_ergonotes, is_flat) in [(false, false), (false, true), (true, false), (true, true)] {
        let kind = Kind { is_ergonotes, is_flat };
        for &nodes in &sizes {
            measure_editor(folder.path(), kind, nodes)?;
        }
        measure_subcommands(folder.path(), kind, sizes[sizes.len() - 1])?;
    }
    Ok(())
}
