//! Opening, exporting, converting and editing files whose bytes were changed at random.

use super::edits::{apply, edits};
use super::fixtures::{FEATURES, FIXTURES};
use crate::editor::Editor;
use crate::formats::export::Selection;
use crate::outline::{Document, NodeId, Report, check, diff};
use crate::storage::{self, FileKind, OpenFile};
use crate::testing;
use proptest::prelude::*;
use proptest::sample::Index;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::Path;

/// Bytes that mean something to a reader.
const SCRAPS: &[&[u8]] = &[
    b"<",
    b">",
    b"\"",
    b"&#",
    b"</node>",
    b"<node>",
    b"<![CDATA[",
    b"<!--",
    b"\xff",
    b"\0",
    b"\n<<<<<<< a\n",
    b"<p><ul><li>",
    b"\xf4\x8f\xbb\xbf",
    b"/",
];

/// Replaces some bytes of a file with others.
#[derive(Clone, Debug)]
struct Mutation {
    at: Index,
    removal: Removal,
    insertion: Insertion,
}

#[derive(Clone, Debug)]
enum Removal {
    Bytes(usize),
    RestOfFile,
}

#[derive(Clone, Debug)]
enum Insertion {
    Scrap(&'static [u8]),
    /// A stretch of the undamaged file.
    Copy {
        from: Index,
        length: usize,
    },
}

fn mutations() -> impl Strategy<Value = Vec<Mutation>> {
    let removal = prop_oneof![
        19 => (0..12_usize).prop_map(Removal::Bytes),
        1 => Just(Removal::RestOfFile),
    ];
    let insertion = prop_oneof![
        prop::sample::select(SCRAPS).prop_map(Insertion::Scrap),
        (any::<Index>(), 0..60_usize).prop_map(|(from, length)| Insertion::Copy { from, length }),
    ];
    let mutation = (any::<Index>(), removal, insertion)
        .prop_map(|(at, removal, insertion)| Mutation { at, removal, insertion });
    prop::collection::vec(mutation, 1..=3)
}

fn mutate(original: &[u8], mutations: &[Mutation]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for mutation in mutations {
        let start = mutation.at.index(bytes.len() + 1);
        let end = match mutation.removal {
            Removal::Bytes(count) => bytes.len().min(start + count),
            Removal::RestOfFile => bytes.len(),
        };
        let inserted = match mutation.insertion {
            Insertion::Scrap(scrap) => scrap,
            Insertion::Copy { from, length } => {
                let rest = &original[from.index(original.len())..];
                &rest[..length.min(rest.len())]
            }
        };
        bytes.splice(start..end, inserted.iter().copied());
    }
    bytes
}

/// An undamaged file.
struct Sample {
    bytes: Vec<u8>,
    document: Document,
}

impl Sample {
    fn read(path: &Path) -> Self {
        let (document, _) = storage::load(path, &Default::default()).unwrap();
        Self { bytes: std::fs::read(path).unwrap(), document }
    }
}

/// By file name: the fixtures, and one of them saved as each other kind of file.
fn samples() -> BTreeMap<&'static str, Sample> {
    let mut samples = BTreeMap::new();
    for fixture in FIXTURES {
        samples.insert(fixture.name, Sample::read(&fixture.open().path));
    }
    let mut bench = FEATURES.open();
    for name in ["a.opml", "a.md", "a.txt", "a.freeplanez"] {
        bench.keys(&format!("S{{dir}}/{name}<Enter>n"));
        samples.insert(name, Sample::read(&bench.folder.path().join(name)));
    }
    samples
}

fn export_check_and_convert(document: &Document, file: &OpenFile) {
    let everything = Selection::of(document, NodeId::DOCUMENT);
    for export in crate::formats::exports() {
        export.to_bytes(&everything, &mut Report::default()).unwrap();
    }
    check::find_warnings(document);
    for kind in [FileKind::Map, FileKind::ErgoNotes, FileKind::Package] {
        // A refusal is as good as a result here.
        let _ = storage::repackage(
            document,
            file,
            kind,
            storage::LinkedImages::Leave,
            &mut Default::default(),
        );
    }
}

#[test]
fn no_mutation_of_any_kind_of_file_makes_a_reader_panic() {
    let samples = samples();
    let names = prop::sample::select(samples.keys().copied().collect::<Vec<_>>());
    let bench = RefCell::new(FEATURES.open());
    let opened = Cell::new(0);
    let inputs = (names.clone(), mutations(), edits(8), names);
    testing::check(900, inputs, |(name, mutations, edits, compared_with)| {
        let bench = &mut *bench.borrow_mut();
        let bytes = mutate(&samples[name].bytes, &mutations);
        let path = bench.folder.path().join(format!("mutant-{name}"));
        std::fs::write(&path, &bytes).unwrap();
        let Ok((mut document, file)) = storage::load(&path, &Default::default()) else {
            return Ok(());
        };
        opened.set(opened.get() + 1);
        export_check_and_convert(&document, &file);
        diff::diff(&samples[compared_with].document, &document, diff::Options::default());

        if file.check_editable().is_ok() && !file.is_blank && !file.kind().has_entries() {
            let saved = document.snapshot(None).unwrap().to_bytes();
            prop_assert!(saved == bytes, "a save without edits changed the bytes");
            document.mark_saved();
            bench.editor = Editor::new(document, file, Default::default());
            apply(bench, &edits);
        }
        Ok(())
    });
    assert!(opened.get() > 0);
}
