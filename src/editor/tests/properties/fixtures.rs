//! The files that the properties start from.

use crate::editor::Config;
use crate::editor::tests::Bench;
use proptest::prelude::*;
use std::fmt;

#[derive(Clone, Copy)]
pub struct Fixture {
    pub name: &'static str,
    pub bytes: &'static [u8],
}

/// A map that uses every field.
pub const FEATURES: Fixture = Fixture {
    name: "features.mm",
    bytes: include_bytes!("../../../../tests/fixtures/features.mm"),
};

pub const FIXTURES: &[Fixture] = &[
    Fixture { name: "tour.mm", bytes: include_bytes!("../../../../assets/tour.mm") },
    FEATURES,
    Fixture {
        name: "oddities.mm",
        bytes: include_bytes!("../../../../tests/fixtures/oddities.mm"),
    },
    Fixture {
        name: "notes.ergonotes",
        bytes: include_bytes!("../../../../tests/fixtures/notes.ergonotes"),
    },
    Fixture {
        name: "proposal.freeplane",
        bytes: include_bytes!("../../../../tests/fixtures/proposal.freeplane"),
    },
];

pub fn any_fixture() -> impl Strategy<Value = Fixture> {
    prop::sample::select(FIXTURES)
}

impl Fixture {
    /// An editor on a copy of the file.
    pub fn open(self) -> Bench {
        Bench::with(self.bytes, self.name, Config::default())
    }
}

/// A failure names the file and leaves out its bytes.
impl fmt::Debug for Fixture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name)
    }
}
