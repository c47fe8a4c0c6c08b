//! Merging two edits of one note.

use crate::formats::{self, Format};
use crate::outline::find::address;
use crate::outline::find::tests::notation::document;
use crate::outline::model::document::Document;
use crate::outline::model::report::Report;
use crate::text::rich::Body;
use crate::xml::NodeId;

struct Case {
    name: &'static str,
    base: &'static str,
    ours: &'static str,
    theirs: &'static str,
    /// The words of the merged note.
    merged: &'static str,
    /// The words of the note inside the marker, if there is a conflict.
    in_marker: Option<&'static str>,
}

const HTML: &[Case] = &[
    Case {
        name: "neighbouring paragraphs",
        base: "<p>a</p><p>b</p>",
        ours: "<p>A</p><p>b</p>",
        theirs: "<p>a</p><p>B</p>",
        merged: "A\nB",
        in_marker: None,
    },
    Case {
        name: "one side has indented the source anew",
        base: "<p>a</p><p>b</p><p>c</p>",
        ours: "\n  <p>\n    a\n  </p>\n  <p>\n    b\n  </p>\n  <p>\n    C\n  </p>\n",
        theirs: "<p>A</p><p>c</p>",
        merged: "A\nC",
        in_marker: None,
    },
    Case {
        name: "items of a list",
        base: "<ul><li>milk</li><li>tea</li></ul>",
        ours: "<ul><li>oat milk</li><li>tea</li></ul>",
        theirs: "<ul><li>milk</li><li>tea</li><li>rice</li></ul>",
        merged: "- oat milk\n- tea\n- rice",
        in_marker: None,
    },
    Case {
        name: "lines of one paragraph",
        base: "<p>a<br/>b</p>",
        ours: "<p>A<br/>b</p>",
        theirs: "<p>a<br/>b<br/>c</p>",
        merged: "A\nb\nc",
        in_marker: None,
    },
    Case {
        name: "preformatted lines",
        base: "<pre>a\nb\nc</pre>",
        ours: "<pre>A\nb\nc</pre>",
        theirs: "<pre>a\nb\n  c</pre>",
        merged: "A\nb\n  c",
        in_marker: None,
    },
    Case {
        name: "a space between inline elements is an edit",
        base: "<p><b>a</b><i>b</i></p><p>c</p>",
        ours: "<p><b>a</b><i>b</i></p><p>C</p>",
        theirs: "<p><b>a</b> <i>b</i></p><p>c</p>",
        merged: "a b\nC",
        in_marker: None,
    },
    Case {
        name: "one line changed twice does not hold back the others",
        base: "<p>a</p><p>b</p><p>c</p><p>d</p><p>e</p>",
        ours: "<p>A</p><p>b</p><p>ours</p><p>d</p><p>e</p>",
        theirs: "<p>a</p><p>b</p><p>theirs</p><p>d</p><p>E</p>",
        merged: "A\nb\nours\nd\nE",
        in_marker: Some("A\nb\ntheirs\nd\nE"),
    },
    Case {
        name: "changes whose tags would cross",
        base: "<p>a</p><p>b</p><p>c</p>",
        ours: "<div><p>a</p><p>b</p></div><p>c</p>",
        theirs: "<p>a</p><center><p>b</p><p>c</p></center>",
        merged: "a\nb\nc",
        in_marker: Some("a\nb\nc"),
    },
];

/// The content of an ErgoNotes node.
const SECTIONS: &[Case] = &[
    Case {
        name: "text and CDATA stay one line",
        base: "old",
        ours: "old<!-- c -->",
        theirs: "if a <![CDATA[< b]]> then",
        merged: "if a < b then",
        in_marker: None,
    },
    Case {
        name: "a new note of text and CDATA",
        base: "",
        ours: "<!-- c -->",
        theirs: "x<![CDATA[<]]>y",
        merged: "x<y",
        in_marker: None,
    },
    Case {
        name: "different lines",
        base: "<![CDATA[a\nb]]>",
        ours: "<![CDATA[A\nb]]>",
        theirs: "<![CDATA[a\nb\nc]]>",
        merged: "A\nb\nc",
        in_marker: None,
    },
    Case {
        name: "their text and CDATA in a marker",
        base: "old",
        ours: "ours",
        theirs: "x<![CDATA[<]]>y",
        merged: "ours",
        in_marker: Some("x<y"),
    },
];

fn note(document: &Document, node: NodeId) -> String {
    document.content(node).note.as_ref().map(Body::plain).unwrap_or_default()
}

fn check(cases: &[Case], with_note: impl Fn(&str) -> Document) {
    for case in cases {
        let mut ours = with_note(case.ours);
        ours.merge(&with_note(case.base), &with_note(case.theirs), None).unwrap();
        let name = format!("{}: {}", ours.abilities().key, case.name);
        assert_eq!(note(&ours, address::resolve(&ours, "#a").unwrap()), case.merged, "{name}");
        let their_version = ours.conflicts().first().and_then(|&marker| ours.first_child(marker));
        assert_eq!(
            their_version.map(|node| note(&ours, node)).as_deref(),
            case.in_marker,
            "{name}"
        );
    }
}

fn map(html: &str) -> Document {
    document(&format!(
        "<map><node ID='a' TEXT='a'><richcontent TYPE='NOTE'><html><head></head><body>{html}\
         </body></html></richcontent></node></map>"
    ))
}

#[test]
fn edits_to_different_lines_of_html_merge() {
    check(HTML, map);
    check(HTML, |html| {
        formats::convert(&map(html), Format::Proposal, "", &mut Report::default()).unwrap()
    });
}

#[test]
fn an_ergonotes_note_keeps_its_lines() {
    check(SECTIONS, |content| {
        document(&format!(
            "<ergonotes>\n  <nodes>\n    <node guid='a' name='a' image='0'>{content}</node>\n  \
             </nodes>\n</ergonotes>"
        ))
    });
}
