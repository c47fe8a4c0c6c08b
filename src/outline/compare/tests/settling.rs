//! Settling a conflict, after whatever the user has done in the meantime.

use crate::formats::{self, Format};
use crate::outline::compare::merge::Winner;
use crate::outline::edit::transaction::Transaction;
use crate::outline::find::address;
use crate::outline::find::tests::notation::{document, outline};
use crate::outline::model::content::Edit;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::report::Report;
use crate::xml::NodeId;

/// The base, ours and theirs.
type Merge = [&'static str; 3];

const CHANGED: Merge = ["R[a,b]", "R[a=ours,b]", "R[a=theirs,b]"];
const CHANGED_WITHOUT_IDS: Merge = ["=R[=a,=b]", "=R[=ours,=b]", "=R[=theirs,=b]"];
const THEY_REMOVED: Merge = ["R[a,b]", "R[a=ours,b]", "R[b]"];
const MOVED: Merge = ["R[a,b,c]", "R[b[a],c]", "R[b,c[a]]"];

struct Case {
    name: &'static str,
    merge: Merge,
    /// It is given the marker.
    meanwhile: fn(&mut Transaction, NodeId) -> Result<(), Refusal>,
    /// After `:keep theirs`; `None` if that is refused.
    settled: Option<&'static str>,
}

fn node(document: &Document, address: &str) -> NodeId {
    address::resolve(document, address).unwrap()
}

fn add_above(change: &mut Transaction, marker: NodeId) -> Result<(), Refusal> {
    let added = change.add(change.spot_above(marker))?;
    change.edit(added, Edit::text("new"))
}

const CASES: &[Case] = &[
    Case {
        name: "a node between",
        merge: CHANGED,
        meanwhile: add_above,
        settled: Some("R[theirs,new,b]"),
    },
    Case {
        name: "a node between, in a map with no IDs",
        merge: CHANGED_WITHOUT_IDS,
        meanwhile: add_above,
        settled: Some("R[theirs,new,b]"),
    },
    Case {
        name: "a node above a removal",
        merge: THEY_REMOVED,
        meanwhile: add_above,
        settled: Some("R[new,b]"),
    },
    Case {
        name: "the subject has moved",
        merge: CHANGED,
        meanwhile: |change, _| {
            change.move_to(&[node(change, "#a")], change.spot_under(node(change, "#b")))
        },
        settled: Some("R[b[theirs]]"),
    },
    Case {
        name: "the subject is gone",
        merge: CHANGED,
        meanwhile: |change, _| change.remove(&[node(change, "#a")]).map(drop),
        settled: None,
    },
    Case {
        name: "the marker is reworded",
        merge: CHANGED,
        meanwhile: |change, marker| change.edit(marker, Edit::text("Konflikt")),
        settled: Some("R[theirs,b]"),
    },
    Case {
        name: "a node inside the marker, before their version",
        merge: CHANGED,
        meanwhile: |change, marker| add_above(change, change.first_child(marker).unwrap()),
        settled: Some("R[theirs,new,b]"),
    },
    Case {
        name: "their parent is renamed",
        merge: MOVED,
        meanwhile: |change, _| change.edit(node(change, "#c"), Edit::text("C")),
        settled: Some("R[b,C[a]]"),
    },
];

fn merged([base, ours, theirs]: [Document; 3]) -> Document {
    let mut ours = ours;
    ours.merge(&base, &theirs, None).unwrap();
    ours
}

fn keep_theirs(document: &mut Document, marker: NodeId) -> Option<String> {
    document.transact(None, |change| change.resolve(marker, Winner::Theirs)).ok()?;
    Some(outline(document))
}

fn in_format(map: Document, format: Format) -> Document {
    if map.abilities().key == format.empty().unwrap().abilities().key {
        return map;
    }
    formats::convert(&map, format, "", &mut Report::default()).unwrap()
}

#[test]
fn a_marker_is_tied_to_its_subject() {
    for format in [Format::Freeplane, Format::Proposal] {
        for case in CASES {
            let mut document = merged(case.merge.map(|text| in_format(document(text), format)));
            let marker = document.conflicts()[0];
            document
                .transact(None, |change| (case.meanwhile)(change, marker).map(|()| None))
                .unwrap();
            assert_eq!(document.conflicts(), [marker], "{}", case.name);
            let settled = keep_theirs(&mut document, marker);
            assert_eq!(settled.as_deref(), case.settled, "{format:?}: {}", case.name);
        }
    }
}

#[test]
fn an_ergonotes_marker_is_tied_to_its_subject() {
    let notes =
        |name| document(&format!("<ergonotes><nodes><node name='{name}'/></nodes></ergonotes>"));
    let mut document = merged(["a", "ours", "theirs"].map(notes));
    let marker = document.conflicts()[0];
    document.transact(None, |change| add_above(change, marker).map(|()| None)).unwrap();
    assert_eq!(document.conflict_of(node(&document, "/ours")), Some(marker));
    assert_eq!(document.conflict_of(node(&document, "/new")), None);
    assert_eq!(keep_theirs(&mut document, marker).unwrap(), "theirs,new");
}

#[test]
fn a_field_edited_since_the_merge_stays() {
    let mut document = merged(CHANGED.map(document));
    let subject = node(&document, "#a");
    let link = Some("later".to_owned());
    document
        .transact(None, |change| change.edit(subject, Edit::Link(link.clone())).map(|()| None))
        .unwrap();
    let marker = document.conflicts()[0];
    assert_eq!(keep_theirs(&mut document, marker).unwrap(), "R[theirs,b]");
    assert_eq!(document.content(subject).link, link);
}

#[test]
fn a_copy_of_a_marker_settles_the_copy_of_its_subject() {
    let mut document = merged(["R[p[a]]", "R[p[a=ours]]", "R[p[a=theirs]]"].map(document));
    let branch = node(&document, "#p");
    let clip = document.copy(&[branch]).unwrap();
    document
        .transact(None, |change| change.paste(&clip, change.spot_below(branch)).map(|_| None))
        .unwrap();
    let copy = document.conflicts()[1];
    assert_eq!(keep_theirs(&mut document, copy).unwrap(), "R[p[ours,![theirs]],p[theirs]]");
}

#[test]
fn markers_of_the_first_release_still_work() {
    struct Case {
        /// The children of the root, beside a node `b`.
        nodes: String,
        settled: Option<&'static str>,
    }
    let subject = "<node TEXT='ours' ID='a' CREATED='1'/>";
    let newer = "<node TEXT='new' CREATED='9'/>";
    let marker = |said: &str, inside: &str| {
        format!("<node TEXT='CONFLICT: {said}' CREATED='5'>{inside}</node>")
    };
    let changed = marker(
        "text changed on both sides. Ours is above, theirs is inside.",
        "<node TEXT='theirs' ID='t' CREATED='1'/>",
    );
    let they_removed = marker("they removed the node above, and we changed it.", "");
    let we_removed = marker("we removed the node above, and they changed it.", "");
    let moved =
        marker("both sides moved the node above, or what holds it. Theirs is under /R/b", "");
    for case in [
        Case { nodes: format!("{subject}{changed}"), settled: Some("R[theirs,b]") },
        Case { nodes: format!("{subject}{newer}{changed}"), settled: Some("R[theirs,new,b]") },
        Case { nodes: format!("{subject}{they_removed}"), settled: Some("R[b]") },
        Case { nodes: format!("{subject}{newer}{they_removed}"), settled: None },
        Case { nodes: format!("{subject}{we_removed}"), settled: Some("R[ours,b]") },
        Case { nodes: format!("{subject}{moved}"), settled: Some("R[b[ours]]") },
    ] {
        let nodes = case.nodes;
        let mut document =
            document(&format!("<map><node TEXT='R'>{nodes}<node TEXT='b'/></node></map>"));
        let marker = document.conflicts()[0];
        assert_eq!(keep_theirs(&mut document, marker).as_deref(), case.settled, "{nodes}");
    }
}
