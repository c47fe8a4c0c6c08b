//! The user's state folder: earlier versions of files, and the cursor's place in each file.

mod cursors;
mod folder;
mod versions;

pub use cursors::{SavedCursor, SavedFold};
pub use folder::State;
pub use versions::Fate;
