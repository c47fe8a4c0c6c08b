//! `cargo bench` prints foldmap's speed as ratios to Vim, grep and dd, measured in the same run.
//! After `--`, a number is a size of generated map to measure, in nodes, and anything else is the
//! path of a map to hold `j` in.

mod editor;
mod maps;
mod measure;
mod notes;
mod process;
mod reading;
mod subcommands;
mod terminal;

use maps::Kind;
use std::path::PathBuf;

const USUAL_SIZES: [usize; 2] = [100_000, 1_000_000];

fn main() -> anyhow::Result<()> {
    let mut sizes = Vec::new();
    let mut files = Vec::new();
    for argument in std::env::args().skip(1).filter(|argument| argument != "--bench") {
        match argument.parse() {
            Ok(size) => sizes.push(size),
            Err(_) => files.push(PathBuf::from(argument)),
        }
    }
    if sizes.is_empty() && files.is_empty() {
        sizes = USUAL_SIZES.to_vec();
    }
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let folder = folder.path();
    for file in &files {
        reading::measure(file)?;
    }
    let Some(&largest) = sizes.iter().max() else { return Ok(()) };
    reading::measure_own_maps(folder)?;
    notes::measure(folder)?;
    for kind in Kind::ALL {
        for &nodes in &sizes {
            editor::measure(folder, kind, nodes)?;
        }
    }
    subcommands::measure_conversions(folder, sizes[0])?;
    for kind in Kind::ALL {
        subcommands::measure(folder, kind, largest)?;
    }
    Ok(())
}
