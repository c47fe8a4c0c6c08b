//! `cargo bench` prints foldmap's speed as ratios to Vim, grep and dd, measured in the same run.
//! Numbers after `--` are the sizes to measure, in nodes.

mod editor;
mod maps;
mod measure;
mod notes;
mod process;
mod subcommands;
mod terminal;

use maps::Kind;

const USUAL_SIZES: [usize; 2] = [100_000, 1_000_000];

fn main() -> anyhow::Result<()> {
    let mut sizes: Vec<usize> =
        std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    if sizes.is_empty() {
        sizes = USUAL_SIZES.to_vec();
    }
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    notes::measure(folder.path())?;
    for kind in Kind::ALL {
        for &nodes in &sizes {
            editor::measure(folder.path(), kind, nodes)?;
        }
        subcommands::measure(folder.path(), kind, sizes[sizes.len() - 1])?;
    }
    Ok(())
}
