//! Each subcommand against itself on a tenth of the nodes, which shows whether it scales.

use crate::maps::Kind;
use crate::measure::{RUNS, Ratio, median, take_turns};
use crate::process::{Run, foldmap, run};
use anyhow::Result;
use std::path::Path;

pub const SET_NOTE: &str = "set OUT 1.2 --note UNIQUE";
/// `A` is the map, `B` and `C` are edited copies of it, and `OUT` is scratch.
const SUBCOMMANDS: [&str; 11] = [
    "cat A",
    "cat A --json",
    SET_NOTE,
    "add OUT 1 UNIQUE",
    "rm OUT 1.3",
    "grep plan A",
    "check A",
    "convert A - --to ergonotes",
    "convert A - --to html",
    "diff B C",
    "merge A B C -o -",
];

pub fn measure(folder: &Path, kind: Kind, nodes: usize) -> Result<()> {
    println!("{kind}, {nodes} nodes against {}", nodes / 10);
    let small_folder = folder.join("tenth");
    write_files(folder, kind, nodes)?;
    write_files(&small_folder, kind, nodes / 10)?;
    let seconds = |runs: &[Run]| median(runs.iter().map(|run| run.seconds));
    let peak = |runs: &[Run]| runs.iter().map(|run| run.peak_bytes).fold(f64::NAN, f64::max);
    for arguments in SUBCOMMANDS {
        let [large, small] =
            take_turns([folder, &small_folder], RUNS, |folder| run(folder, &foldmap(), arguments))?;
        Ratio::of_seconds(seconds(&large), seconds(&small)).report(arguments, 12.0);
        Ratio::of_memory(peak(&large), peak(&small)).report("  its memory", 12.0);
    }
    Ok(())
}

/// The proposed format against `.mm`, and the memory that converting takes.
pub fn measure_conversions(folder: &Path, nodes: usize) -> Result<()> {
    println!("converting {nodes} nodes");
    let file = folder.join("A");
    Kind::BUSHY_MAP.write(nodes, &file)?;
    let size = file.metadata()?.len() as f64;
    for extension in ["ergonotes", "freeplane", "html"] {
        let converted = run(folder, &foldmap(), &format!("convert --force A A.{extension}"))?;
        let what = format!("memory of convert to .{extension} / file");
        Ratio::of_memory(converted.peak_bytes, size).report(&what, 6.0);
    }
    let cat = |arguments: &mut &str| Ok(run(folder, &foldmap(), arguments)?.seconds);
    let [proposal, map] = take_turns(["cat A.freeplane", "cat A"], RUNS, cat)?;
    Ratio::of_seconds(median(proposal), median(map))
        .report("cat of the proposed format / .mm", 4.0);
    Ok(())
}

fn write_files(folder: &Path, kind: Kind, nodes: usize) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    kind.write(nodes, &folder.join("A"))?;
    for (copy, change) in [
        ("B", "set B 1.1 --text ours"),
        ("C", "add C 1.2 theirs"),
        ("OUT", "set OUT 1 --text scratch"),
    ] {
        std::fs::copy(folder.join("A"), folder.join(copy))?;
        run(folder, &foldmap(), change)?;
    }
    Ok(())
}
