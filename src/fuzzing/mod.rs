//! What the targets in `fuzz/` run. Each takes any bytes, and panics if it finds a fault.

mod markup;
mod readers;

pub use crate::tui::fuzz_decoder as input;
pub use markup::markup;
pub use readers::readers;
