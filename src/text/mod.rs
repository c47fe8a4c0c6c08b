//! Text without regard to nodes: showing it safely, measuring it, comparing it, and rich text.

mod align;
mod controls;
mod passage;
mod plain;
pub mod rich;
mod width;

pub use align::{Unpaired, align_lines, diff_hunks};
pub use controls::{escape_controls, escape_json_controls, is_harmful, picture};
pub use passage::{Margin, Passage};
pub use plain::{count, decode, one_line, unix_lines};
pub use width::{grapheme_width, shorten, width, wrap};
