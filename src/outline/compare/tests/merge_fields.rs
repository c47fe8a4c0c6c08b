//! Merging two edits of one node.

use crate::formats::{self, Format};
use crate::outline::compare::merge::Winner;
use crate::outline::find::address;
use crate::outline::find::tests::notation::{document, outline};
use crate::outline::model::document::Document;
use crate::outline::model::report::Report;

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
        name: "a colour in lower case is no change",
        base: r##"COLOR="#FF00AA"><edge COLOR="#AB0000"/></node>"##,
        ours: r##"COLOR="#ff00aa"><edge COLOR="#00ff00"/></node>"##,
        theirs: r##"COLOR="#123456"><edge COLOR="#ab0000"/></node>"##,
        merged: r##"COLOR="#123456"><edge COLOR="#00ff00"/></node>"##,
        conflict: None,
    },
    Case {
        name: "a text that looks like a colour keeps its case",
        base: r##"TEXT="#ABC"/>"##,
        ours: r##"TEXT="#abc"/>"##,
        theirs: r##"TEXT="#123"/>"##,
        merged: r##"TEXT="#abc"/>"##,
        conflict: Some(Marker { field: "text", holds: "#123" }),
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

/// Each version lists attribute rows as `name=value`.
struct Rows {
    base: &'static str,
    ours: &'static str,
    theirs: &'static str,
    merged: &'static str,
    conflicts: usize,
}

const ROWS: &[Rows] = &[
    Rows { base: "k=x k=y k=z", ours: "k=y k=z", theirs: "k=x k=y", merged: "k=y", conflicts: 0 },
    Rows { base: "k=x", ours: "k=x k=a", theirs: "k=x k=b", merged: "k=x k=a k=b", conflicts: 0 },
    Rows {
        base: "k=x",
        ours: "k=x k=a",
        theirs: "k=x k=a l=1",
        merged: "k=x k=a l=1",
        conflicts: 0,
    },
    Rows { base: "k=x k=y", ours: "k=y", theirs: "k=x k=Y", merged: "k=Y", conflicts: 0 },
    Rows { base: "k=x k=y", ours: "k=y k=x", theirs: "k=X k=y", merged: "k=y k=X", conflicts: 0 },
    Rows { base: "k=x k=y", ours: "k=y", theirs: "k=X k=y", merged: "k=y", conflicts: 1 },
    Rows { base: "a=1", ours: "a=1 k=x", theirs: "a=1 k=y", merged: "a=1 k=x", conflicts: 1 },
    Rows { base: "a=1 b=1", ours: "a=2 b=1", theirs: "b=1 a=1", merged: "b=1 a=2", conflicts: 0 },
    Rows {
        base: "a=1 b=1",
        ours: "a=1 b=2",
        theirs: "n=1 a=1 b=1",
        merged: "n=1 a=1 b=2",
        conflicts: 0,
    },
    Rows {
        base: "a=1 b=1 c=1",
        ours: "c=1 a=1 b=1",
        theirs: "b=1 a=1 c=1",
        merged: "c=1 a=1 b=1",
        conflicts: 0,
    },
];

fn with_rows(rows: &str, format: Format) -> Document {
    let rows = rows.split(' ').filter_map(|row| row.split_once('='));
    let rows: String =
        rows.map(|(name, value)| format!("<attribute NAME='{name}' VALUE='{value}'/>")).collect();
    let map = map(&format!(">{rows}</node>"));
    if format == Format::Freeplane {
        return map;
    }
    formats::convert(&map, format, "", &mut Report::default()).unwrap()
}

#[test]
fn rows_merge_by_what_they_say_and_keep_a_new_order() {
    for format in [Format::Freeplane, Format::Proposal] {
        for case in ROWS {
            let [base, mut ours, theirs] =
                [case.base, case.ours, case.theirs].map(|rows| with_rows(rows, format));
            let conflicts = ours.merge(&base, &theirs, None).unwrap().conflicts;
            let rows = ours.content(address::resolve(&ours, "#a").unwrap()).attributes;
            let rows: Vec<_> =
                rows.iter().map(|row| format!("{}={}", row.name, row.value)).collect();
            let name = format!("{format:?}: {} and {}", case.ours, case.theirs);
            assert_eq!(rows.join(" "), case.merged, "{name}");
            assert_eq!(conflicts, case.conflicts, "{name}");
        }
    }
}

#[test]
fn only_a_true_edit_holds_back_a_removal() {
    struct Case {
        base: &'static str,
        ours: &'static str,
        is_edit: bool,
    }
    for case in [
        Case { base: "COLOR='#FF00AA'/>", ours: "COLOR='#ff00aa'/>", is_edit: false },
        Case {
            base: "><richcontent><p><b>a</b> b</p></richcontent></node>",
            ours: "><richcontent>\n<p>\n  <b>a</b>\n  b\n</p>\n</richcontent></node>",
            is_edit: false,
        },
        Case {
            base: "><richcontent><p><b>a</b><i>b</i></p></richcontent></node>",
            ours: "><richcontent><p><b>a</b> <i>b</i></p></richcontent></node>",
            is_edit: true,
        },
        Case {
            base: "><attribute NAME='a' VALUE=''/><attribute NAME='b' VALUE=''/></node>",
            ours: "><attribute NAME='b' VALUE=''/><attribute NAME='a' VALUE=''/></node>",
            is_edit: true,
        },
        Case {
            base: "><icon BUILTIN='a'/></node>",
            ours: "><icon BUILTIN='a'/><icon BUILTIN='a'/></node>",
            is_edit: true,
        },
    ] {
        let without = document("<map><node ID='R'/></map>");
        let merged = map(case.ours).merge(&map(case.base), &without, None).unwrap();
        assert_eq!(merged.conflicts == 1, case.is_edit, "{}", case.ours);
    }
}

#[test]
fn a_clone_gets_a_marker_only_for_what_it_does_not_share() {
    let map = |text: &str, label: &str| {
        document(&format!(
            "<map><node ID='R' TEXT='R'><node ID='a' TEXT='{text}'/><node ID='b' TREE_ID='a'>\
             <arrowlink DESTINATION='R' MIDDLE_LABEL='{label}'/></node></node></map>"
        ))
    };
    let mut ours = map("ours", "x");
    ours.merge(&map("a", "x"), &map("theirs", "x"), None).unwrap();
    assert_eq!(outline(&ours), "R[ours,![theirs],ours]");

    let mut ours = map("a", "ours");
    ours.merge(&map("a", "x"), &map("a", "theirs"), None).unwrap();
    assert_eq!(outline(&ours), "R[a,a,![a]]");
    let clone = address::resolve(&ours, "#b").unwrap();
    assert_eq!(ours.content(clone).connectors[0].label(), "ours");
    let marker = ours.conflicts()[0];
    ours.transact(None, |change| change.resolve(marker, Winner::Theirs)).unwrap();
    assert_eq!(ours.content(clone).connectors[0].label(), "theirs");
    assert_eq!(ours.copies(clone).len(), 1);
}
