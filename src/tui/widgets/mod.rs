//! The editor as ratatui widgets. They read the editor and fill a `Buffer`; nothing here changes
//! the editor or touches the terminal. Start at [`WholeScreen`], which lays out all the others.

mod drawn;
mod field;
mod footer;
mod header;
mod indent;
mod label;
mod landing;
mod line;
mod map;
mod outline;
mod page;
mod pane;
mod picker;
mod print;
mod scene;
mod sheet;
mod viewer;
mod whole_screen;

pub use drawn::{Drawn, Target};
pub use whole_screen::WholeScreen;
