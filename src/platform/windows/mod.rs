//! Windows.

#[cfg(feature = "cli")]
mod console;
mod files;
mod process;

#[cfg(feature = "cli")]
pub use console::*;
pub use files::*;
pub use process::*;
