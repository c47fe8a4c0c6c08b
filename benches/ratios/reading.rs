//! Holding `j` in any map with everything unfolded, against Vim on the same file.

use crate::maps::{self, Kind};
use crate::measure::{Ratio, take_turns};
use crate::process::foldmap;
use crate::terminal::{Program, Repaint};
use anyhow::Result;
use std::path::Path;

const HELD_KEYS: usize = 200;
const HELD_KEYS_IN_MAP_VIEW: usize = 40;
const OWN_NODES: usize = 5000;

pub fn measure_own_maps(folder: &Path) -> Result<()> {
    let plain = folder.join("generated.mm");
    Kind::BUSHY_MAP.write(OWN_NODES, &plain)?;
    measure(&plain)?;
    let coloured = folder.join("coloured.mm");
    maps::write_coloured(OWN_NODES, &coloured)?;
    measure(&coloured)
}

pub fn measure(file: &Path) -> Result<()> {
    println!("holding j in {}", file.file_name().unwrap_or_default().display());
    let mut vim = Program::start_vim(file)?;
    let mut editor = Program::start(&[&foldmap(), "--read-only"], file, "help")?;
    editor.press_all("0g");
    let [vims, ours] =
        take_turns([&mut vim, &mut editor], HELD_KEYS, |program| program.press("j"))?;
    Ratio::of_seconds(Repaint::usual_seconds(&ours), Repaint::usual_seconds(&vims))
        .report("j / Vim", 3.0);
    let vims_bytes = Repaint::mean_bytes(&vims);
    Ratio::of_output(Repaint::mean_bytes(&ours), vims_bytes)
        .report_without_target("bytes a key / Vim");

    editor.press_all("m");
    Ratio::of_output(bytes_in_map_view(&mut editor), vims_bytes)
        .report("the same in the map view's overview", 2.0);
    editor.press_all("F");
    Ratio::of_output(bytes_in_map_view(&mut editor), vims_bytes)
        .report("the same in the map of all nodes", 2.0);
    Ok(())
}

/// The mean for `j`, three levels from the root.
fn bytes_in_map_view(editor: &mut Program) -> f64 {
    editor.press_all("glll");
    // At the end of a column, `j` sends nothing.
    let repaints: Vec<_> =
        (0..HELD_KEYS_IN_MAP_VIEW).map_while(|_| editor.try_press("j")).collect();
    Repaint::mean_bytes(&repaints)
}
