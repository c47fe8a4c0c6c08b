//! What must hold after any edits, any merge and any damage to a file.
//!
//! The inputs are generated as data, so a failure shrinks to the few edits that cause it. The seed
//! is fixed; `FOLDMAP_SEEDS=5000` runs that many cases of each property.

mod damage;
mod edits;
mod fixtures;
mod merging;
mod saving;
mod simulation;
mod soundness;
