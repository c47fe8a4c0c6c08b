//! Merging again after each side has settled a conflict its own way, as in git's criss-cross.

use crate::outline::find::tests::notation::{document, outline, package};
use crate::outline::model::document::Document;
use crate::outline::model::package::PackageEntry;
use std::sync::Arc;

/// The two sides conflict. Merged, they are the base of a second merge.
struct Case {
    name: &'static str,
    origin: &'static str,
    sides: [&'static str; 2],
}

const CASES: &[Case] = &[
    Case { name: "a text", origin: "R[a]", sides: ["R[a=one]", "R[a=two]"] },
    Case { name: "the root's text", origin: "R[a]", sides: ["R=one[a]", "R=two[a]"] },
    Case { name: "a text with no ID", origin: "=R[=a]", sides: ["=R[=one]", "=R[=two]"] },
    Case { name: "an edit and a removal", origin: "R[a[x],b]", sides: ["R[a[x=one],b]", "R[b]"] },
    Case { name: "two moves", origin: "R[a,b,c]", sides: ["R[b[a],c]", "R[b,c[a]]"] },
    Case {
        name: "a field that one side removed",
        origin: "<map><node ID='R' TEXT='R' LINK='x'/></map>",
        sides: [
            "<map><node ID='R' TEXT='R'/></map>",
            "<map><node ID='R' TEXT='R' LINK='y'/></map>",
        ],
    },
    Case {
        name: "a setting",
        origin: "<map x='0'><node ID='R' TEXT='R'/></map>",
        sides: [
            "<map x='1'><node ID='R' TEXT='R'/></map>",
            "<map x='2'><node ID='R' TEXT='R'/></map>",
        ],
    },
];

fn merged(base: &Document, mut ours: Document, theirs: &Document) -> Document {
    ours.merge(base, theirs, None).unwrap();
    ours
}

#[test]
fn sides_that_each_kept_their_own_conflict_again() {
    for case in CASES {
        let [one, other] = case.sides;
        let base = merged(&document(case.origin), document(one), &document(other));
        assert_eq!(base.conflicts().len(), 1, "{}", case.name);
        for (ours, theirs) in [(one, other), (other, one)] {
            let again = merged(&base, document(ours), &document(theirs));
            let said = outline(&again);
            assert!(!again.conflicts().is_empty(), "{}: {said}", case.name);
            for word in ["one", "two"] {
                assert_eq!(
                    said.contains(word),
                    case.sides.concat().contains(word),
                    "{}: {said}",
                    case.name
                );
            }
        }
    }
}

#[test]
fn sides_that_settled_alike_merge_cleanly() {
    for case in CASES {
        let [one, other] = case.sides;
        let base = merged(&document(case.origin), document(one), &document(other));
        for side in case.sides {
            let again = merged(&base, document(side), &document(side));
            assert_eq!(outline(&again), outline(&document(side)), "{}", case.name);
        }
    }
}

#[test]
fn a_file_of_a_package_conflicts_again() {
    let logo = |bytes: &[u8]| PackageEntry { name: "logo".into(), bytes: bytes.into() };
    let with_logo = |bytes: &[u8]| package("R", Arc::new(vec![logo(bytes)]));
    let base = merged(&with_logo(b"0"), with_logo(b"1"), &with_logo(b"2"));
    let again = merged(&base, with_logo(b"1"), &with_logo(b"2"));
    assert_eq!(again.conflicts().len(), 1);
    assert_eq!(**again.entry("logo").unwrap(), *b"1");
    assert_eq!(**again.entry("logo.theirs").unwrap(), *b"2");
}
