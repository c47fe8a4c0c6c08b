//! What every export has: a way to write, and an account of what that carries.

use super::losses::{Capacity, count_losses};
use super::selection::Selection;
use crate::outline::Report;
use std::fmt;
use std::io::{self, Write};

#[derive(Clone, Copy)]
pub struct Export {
    /// Its name for `--to`.
    pub key: &'static str,
    /// A few words for a list of formats.
    pub about: &'static str,
    pub options: &'static [ExportOption],
    pub(super) capacity: Capacity,
    /// Reports only the exceptions to its capacity, such as a picture that cannot be found.
    pub(super) writer: fn(&Selection, &mut dyn Write, &mut Report) -> io::Result<()>,
}

/// A part of a [`Selection`] that only some exports obey.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ExportOption {
    Headings,
    Matches,
    /// It holds pictures itself, and needs no file beside it to show them.
    Pictures,
}

impl Export {
    /// For text to be shown or copied, where nobody expects all of the map.
    pub fn write(self, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
        (self.writer)(selection, out, &mut Report::default())
    }

    /// The whole export. What it does not carry is counted in `report`.
    pub fn to_bytes(self, selection: &Selection, report: &mut Report) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        (self.writer)(selection, &mut bytes, report)?;
        count_losses(selection, &self.capacity, report);
        Ok(bytes)
    }

    pub fn takes(self, option: ExportOption) -> bool {
        self.options.contains(&option)
    }
}

impl PartialEq for Export {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for Export {}

impl fmt::Debug for Export {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.key)
    }
}
