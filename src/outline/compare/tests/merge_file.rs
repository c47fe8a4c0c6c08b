//! Merging what is outside the nodes: the file's settings, and a package's other files.

use crate::formats::Format;
use crate::outline::find::tests::notation::{document, outline, package};
use crate::outline::model::document::Document;
use crate::outline::model::package::PackageEntry;
use crate::xml::NodeId;
use std::sync::Arc;

fn map_with(settings: &str) -> Document {
    document(&format!("<map {settings}><node ID='R' TEXT='R'/></map>"))
}

#[test]
fn different_settings_merge() {
    let mut ours = map_with("x='2' y='1'");
    ours.merge(&map_with("x='1' y='1'"), &map_with("x='1' y='3'"), None).unwrap();
    assert!(ours.own(NodeId::DOCUMENT).starts_with("<map x='2' y='3'>"));
    assert_eq!(outline(&ours), "R");
}

#[test]
fn a_setting_changed_twice_keeps_ours_with_theirs_in_the_marker_s_note() {
    let mut ours = map_with("x='2'");
    ours.merge(&map_with("x='1'"), &map_with("x='3'"), None).unwrap();
    assert!(ours.own(NodeId::DOCUMENT).starts_with("<map x='2'>"));
    assert_eq!(outline(&ours), "R[!]");
    let note = ours.content(ours.conflicts()[0]).note.unwrap();
    assert!(note.plain().contains("x='3'"), "{note:?}");
}

#[test]
fn a_setting_s_marker_outlives_the_first_node() {
    let notes = |setting: &str, first: &str| {
        document(&format!(
            "<ergonotes x='{setting}'><nodes>{first}<node guid='b' name='b'/></nodes></ergonotes>"
        ))
    };
    let first = "<node guid='a' name='a'/>";
    let mut ours = notes("2", first);
    let merged = ours.merge(&notes("1", first), &notes("3", ""), None).unwrap();
    assert_eq!(outline(&ours), "b,!");
    assert_eq!(merged.conflicts, 1);
}

#[test]
fn versions_in_different_formats_are_refused() {
    let other = Format::ErgoNotes.new_document("R").unwrap();
    assert!(document("R").merge(&other, &document("R"), None).is_err());
    assert!(document("R").merge(&document("R"), &other, None).is_err());
}

/// Each version lists the package's files as `name:contents`.
struct Case {
    name: &'static str,
    base: &'static [&'static str],
    ours: &'static [&'static str],
    theirs: &'static [&'static str],
    merged: &'static [&'static str],
    conflicts: usize,
}

const CASES: &[Case] = &[
    Case {
        name: "they add, change and remove a file",
        base: &["a:1", "b:1"],
        ours: &["a:1", "b:1", "x:1"],
        theirs: &["a:2", "y:1"],
        merged: &["a:2", "x:1", "y:1"],
        conflicts: 0,
    },
    Case {
        name: "a change wins over a removal",
        base: &["a:1", "b:1"],
        ours: &["a:2"],
        theirs: &["b:3"],
        merged: &["a:2", "b:3"],
        conflicts: 0,
    },
    Case {
        name: "an XML file merges part by part",
        base: &["s.xml:<s x='1' y='1'/>"],
        ours: &["s.xml:<s x='2' y='1'/>"],
        theirs: &["s.xml:<s x='1' y='3'/>"],
        merged: &["s.xml:<s x='2' y='3'/>"],
        conflicts: 0,
    },
    Case {
        name: "a file changed twice is kept twice",
        base: &["a.png:1", "s.xml:<s x='1'/>"],
        ours: &["a.png:2", "s.xml:<s x='2'/>"],
        theirs: &["a.png:3", "s.xml:<s x='3'/>"],
        merged: &["a.png:2", "s.xml:<s x='2'/>", "a.png.theirs:3", "s.xml.theirs:<s x='3'/>"],
        conflicts: 2,
    },
    Case {
        name: "no two files get one name",
        base: &["a:1", "a.theirs:4"],
        ours: &["a:2", "a.theirs:5"],
        theirs: &["a:3", "a.theirs:6"],
        merged: &["a:2", "a.theirs:5", "a.theirs.theirs:3", "a.theirs.theirs.theirs:6"],
        conflicts: 2,
    },
];

fn package_of(files: &[&str]) -> Document {
    let files = files.iter().map(|file| file.split_once(':').unwrap());
    let entries = files.map(|(name, contents)| PackageEntry {
        name: name.to_owned(),
        bytes: contents.as_bytes().into(),
    });
    package("R", Arc::new(entries.collect()))
}

#[test]
fn a_package_s_files_merge_one_by_one() {
    for case in CASES {
        let mut ours = package_of(case.ours);
        ours.merge(&package_of(case.base), &package_of(case.theirs), None).unwrap();
        assert_eq!(ours.entries(), package_of(case.merged).entries(), "{}", case.name);
        assert_eq!(ours.conflicts().len(), case.conflicts, "{}", case.name);
    }
}
