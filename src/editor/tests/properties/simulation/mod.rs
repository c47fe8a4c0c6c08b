//! A seeded simulation of two editors, a script and a sync tool that share one file.
//!
//! Each seed picks a format and then one step after another: a user types a word that is new each
//! time, moves, cuts, encrypts, saves, undoes or settles a conflict; an editor is killed or hung up
//! on; the script edits or merges; the sync tool brings an edit, puts back a stale copy or deletes
//! the file. In any step the disk may fill up. The editors and the storage are the real ones, and
//! only the time between keys is simulated. `ledger` says what must hold, and what may be lost.
//!
//! `FOLDMAP_SIMULATION=0..20000` runs those seeds, and `FOLDMAP_SIMULATION=17` one. A failure prints
//! its seed and its steps.

mod disk;
mod fields;
mod ledger;
mod outsiders;
mod reading;
mod shared;
mod terminal;
mod user;
mod world;

use disk::Start;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use world::World;

const VARIABLE: &str = "FOLDMAP_SIMULATION";
const USUAL_SEEDS: Range<u64> = 0..64;
const STEPS: usize = 40;
/// A long run goes on past a failure, since several often show what they have in common.
const MOST_FAILURES: usize = 20;

fn seeds() -> Range<u64> {
    let Ok(wanted) = std::env::var(VARIABLE) else { return USUAL_SEEDS };
    let number = |text: &str| text.parse::<u64>().expect("a seed, or a range such as 0..100");
    match wanted.split_once("..") {
        Some((start, end)) => number(start)..number(end),
        None => number(&wanted)..number(&wanted) + 1,
    }
}

/// The error is a report for the reader.
fn run(seed: u64, formats: &[Vec<Start>]) -> Result<(), String> {
    let kinds = &formats[seed as usize % formats.len()];
    let start = &kinds[seed as usize / formats.len() % kinds.len()];
    let mut world = World::new(seed, start);
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        (0..STEPS).try_for_each(|_| world.step())?;
        world.finish()
    }));
    let failure = match outcome {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(broken)) => format!("{broken:#}"),
        Err(_) => "a panic".to_owned(),
    };
    Err(format!("{VARIABLE}={seed} on {}: {failure}\n{}", start.name, world.log()))
}

#[test]
fn no_word_is_lost_no_secret_leaks_and_every_file_is_sound() {
    let formats = Start::by_format();
    let failures = seeds().filter_map(|seed| run(seed, &formats).err());
    let count = failures.take(MOST_FAILURES).inspect(|report| eprintln!("{report}")).count();
    assert_eq!(count, 0, "seeds failed");
}
