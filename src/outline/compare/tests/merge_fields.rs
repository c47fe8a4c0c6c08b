//! Merging two edits of one node.

use crate::outline::find::address;
use crate::outline::find::tests::notation::document;
use crate::outline::model::document::Document;

/// Each version is the markup of one node, from just after its ID.
struct Case {
    name: &'static str,
    base: &'static str,
    ours: &'static str,
    theirs: &'static str,
    merged: &'static str,
    conflict: Option<Marker>,
}

struct Marker {
    field: &'static str,
    /// Part of the node inside the marker.
    holds: &'static str,
}

const CASES: &[Case] = &[
    Case {
        name: "different fields, where untouched markup keeps its bytes",
        base: r#"TEXT="a" LINK="x"  Z = '&#65;'/>"#,
        ours: r#"TEXT="A" LINK="x"  Z = '&#65;'/>"#,
        theirs: r#"TEXT="a" LINK="y" Z="A"/>"#,
        merged: r#"TEXT="A" LINK="y"  Z = '&#65;'/>"#,
        conflict: None,
    },
    Case {
        name: "the same edit",
        base: r#"TEXT="a"/>"#,
        ours: r#"TEXT="b"/>"#,
        theirs: r#"TEXT="b"/>"#,
        merged: r#"TEXT="b"/>"#,
        conflict: None,
    },
    Case {
        name: "different attributes",
        base: r#"><attribute NAME="k" VALUE="1"/><attribute NAME="l" VALUE="1"/></node>"#,
        ours: r#"><attribute NAME="k" VALUE="2"/><attribute NAME="l" VALUE="1"/></node>"#,
        theirs: r#"><attribute NAME="k" VALUE="1"/><attribute NAME="l" VALUE="3"/></node>"#,
        merged: r#"><attribute NAME="k" VALUE="2"/><attribute NAME="l" VALUE="3"/></node>"#,
        conflict: None,
    },
    Case {
        name: "different icons",
        base: r#"><icon BUILTIN="old"/></node>"#,
        ours: r#"><icon BUILTIN="old"/><icon BUILTIN="idea"/></node>"#,
        theirs: r#"><icon BUILTIN="flag"/></node>"#,
        merged: r#"><icon BUILTIN="idea"/><icon BUILTIN="flag"/></node>"#,
        conflict: None,
    },
    Case {
        name: "different tags",
        base: r#"TAGS="old"/>"#,
        ours: r#"TAGS="old&#xa;web"/>"#,
        theirs: r#"TAGS="print"/>"#,
        merged: r#"TAGS="web&#xa;print"/>"#,
        conflict: None,
    },
    Case {
        name: "their fold comes in, and the later time wins",
        base: r#"FOLDED="false" CREATED="1" MODIFIED="1"/>"#,
        ours: r#"FOLDED="false" CREATED="9" MODIFIED="9"/>"#,
        theirs: r#"FOLDED="true" CREATED="2" MODIFIED="10"/>"#,
        merged: r#"FOLDED="true" CREATED="9" MODIFIED="10"/>"#,
        conflict: None,
    },
    Case {
        name: "unknown markup, attribute by attribute and element by element",
        base: r#"><plugin x="1" y="1"/></node>"#,
        ours: r#"><plugin x="2" y="1"/></node>"#,
        theirs: r#"><plugin x="1" y="3"/><extra/></node>"#,
        merged: r#"><plugin x="2" y="3"/><extra/></node>"#,
        conflict: None,
    },
    Case {
        name: "a conflict in one field does not hold back another",
        base: r#"TEXT="a" LINK="x"/>"#,
        ours: r#"TEXT="ours" LINK="x"/>"#,
        theirs: r#"TEXT="theirs" LINK="y"/>"#,
        merged: r#"TEXT="ours" LINK="y"/>"#,
        conflict: Some(Marker { field: "text", holds: r#"TEXT="theirs" LINK="y""# }),
    },
    Case {
        name: "different lines of one note",
        base: r#"><richcontent TYPE="NOTE"><html><p>a</p><p>b</p></html></richcontent></node>"#,
        ours: r#"><richcontent TYPE="NOTE"><html><p>A</p><p>b</p></html></richcontent></node>"#,
        theirs: r#"><richcontent TYPE="NOTE"><html><p>a</p><p>B</p></html></richcontent></node>"#,
        merged: r#"><richcontent TYPE="NOTE"><html><p>A</p><p>b</p></html></richcontent></node>"#,
        conflict: Some(Marker { field: "note", holds: "<p>a</p><p>B</p>" }),
    },
    Case {
        name: "one attribute changed twice",
        base: r#"><attribute NAME="k" VALUE="1"/></node>"#,
        ours: r#"><attribute NAME="k" VALUE="2"/></node>"#,
        theirs: r#"><attribute NAME="k" VALUE="3"/></node>"#,
        merged: r#"><attribute NAME="k" VALUE="2"/></node>"#,
        conflict: Some(Marker { field: "attribute", holds: r#"VALUE="3""# }),
    },
    Case {
        name: "ciphertext changed twice",
        base: r#"ENCRYPTED_CONTENT="AAAA AAAA"/>"#,
        ours: r#"ENCRYPTED_CONTENT="AAAA BBBB"/>"#,
        theirs: r#"ENCRYPTED_CONTENT="AAAA CCCC"/>"#,
        merged: r#"ENCRYPTED_CONTENT="AAAA BBBB"/>"#,
        conflict: Some(Marker { field: "encrypted branch", holds: "AAAA CCCC" }),
    },
];

fn node_markup(rest: &str) -> String {
    format!("<node ID=\"a\" {rest}")
}

fn map(rest: &str) -> Document {
    document(&format!("<map><node ID=\"R\">{}</node></map>", node_markup(rest)))
}

#[test]
fn fields_merge_one_by_one() {
    for case in CASES {
        let name = case.name;
        let mut ours = map(case.ours);
        ours.merge(&map(case.base), &map(case.theirs), None).unwrap();
        let node = address::resolve(&ours, "#a").unwrap();
        assert_eq!(ours.own(node), node_markup(case.merged), "{name}");

        let Some(expected) = &case.conflict else {
            assert_eq!(ours.conflicts(), [], "{name}");
            continue;
        };
        let marker = ours.next_sibling(node).expect(name);
        assert_eq!(ours.conflicts(), [marker], "{name}");
        let title = ours.title(marker);
        assert!(title.starts_with(&format!("CONFLICT: {} ", expected.field)), "{name}: {title}");
        let their_version = ours.own(ours.first_child(marker).expect(name));
        assert!(their_version.contains(expected.holds), "{name}: {their_version}");
    }
}
