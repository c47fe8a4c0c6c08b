//! The user's state folder: saved-over versions, and the cursor's place in each file.

mod cursors;
mod folder;
mod versions;

pub use cursors::SavedCursor;
pub use folder::State;
