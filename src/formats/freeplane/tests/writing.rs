//! The markup that an edit leaves.

use super::{map, node_at, saved};
use crate::formats::Format;
use crate::formats::convert::from_branches;
use crate::outline::{Attribute, Branch, Content, Edit, Look, Property, Prose, Report};
use crate::text::rich::{Body, Notation};

const NUMBER: &str = "org.freeplane.features.format.FormattedNumber";
const DATE: &str = "org.freeplane.features.format.FormattedDate";

/// In `before` and `after`, `NUMBER` and `DATE` stand for Freeplane's classes.
struct Case {
    about: &'static str,
    before: &'static str,
    edit: fn() -> Edit,
    after: &'static str,
}

fn rows(rows: &[(&str, &str)]) -> Edit {
    Edit::Attributes(rows.iter().map(|&(name, value)| Attribute::new(name, value)).collect())
}

fn property(property: Property, value: &str) -> Edit {
    Edit::Property(property, property.parse(value).unwrap())
}

fn note(text: &str) -> Edit {
    Edit::Prose(Prose::Note, Body::Plain(text.into()))
}

const CASES: &[Case] = &[
    Case {
        about: "a number keeps its pattern",
        before: "<node><attribute NAME='n' VALUE='1.00' OBJECT='NUMBER|1|#0.00'/></node>",
        edit: || rows(&[("n", "7.5")]),
        after: "<node><attribute NAME='n' VALUE='7.5' OBJECT='NUMBER|7.5|#0.00'/></node>",
    },
    Case {
        about: "a whole number's class widens",
        before: "<node><attribute NAME='n' VALUE='1' OBJECT='java.lang.Long|1'/></node>",
        edit: || rows(&[("n", "1.5")]),
        after: "<node><attribute NAME='n' VALUE='1.5' OBJECT='java.lang.Double|1.5'/></node>",
    },
    Case {
        about: "a value of another type is plain text",
        before: "<node><attribute NAME='n' VALUE='1' OBJECT='java.lang.Long|1'/></node>",
        edit: || rows(&[("n", "many")]),
        after: "<node><attribute NAME='n' VALUE='many'/></node>",
    },
    Case {
        about: "an address stays one",
        before: "<node><attribute NAME='u' VALUE='a:b' OBJECT='java.net.URI|a:b'/></node>",
        edit: || rows(&[("u", "my notes.txt")]),
        after: "<node><attribute NAME='u' VALUE='my notes.txt' OBJECT='java.net.URI|my%20notes.txt'/></node>",
    },
    Case {
        about: "a rename keeps a type that is not understood",
        before: "<node><attribute NAME='a' VALUE='x' TYPE='t' OBJECT='my.Formatted|y'/></node>",
        edit: || rows(&[("b", "x")]),
        after: "<node><attribute NAME='b' VALUE='x' TYPE='t' OBJECT='my.Formatted|y'/></node>",
    },
    Case {
        about: "of rows with one name, the edited one keeps its own type",
        before: "<node><attribute NAME='n' VALUE='1' OBJECT='NUMBER|1'/><attribute NAME='n' VALUE='2'/></node>",
        edit: || rows(&[("n", "2"), ("n", "3")]),
        after: "<node><attribute NAME='n' VALUE='2'/><attribute NAME='n' VALUE='3' OBJECT='NUMBER|3'/></node>",
    },
    Case {
        about: "a node's text keeps its type",
        before: "<node TEXT='0.2' OBJECT='java.lang.Double|0.2' FORMAT='#0%'/>",
        edit: || Edit::text("0.3"),
        after: "<node TEXT='0.3' OBJECT='java.lang.Double|0.3' FORMAT='#0%'/>",
    },
    Case {
        about: "a wrapped number is rewritten inside its wrapper",
        before: "<node TEXT='1' OBJECT='x.FormattedObject|java.lang.Long&amp;#x7c;1|number:decimal:#0'/>",
        edit: || Edit::text("2"),
        after: "<node TEXT='2' OBJECT='x.FormattedObject|java.lang.Long&amp;#x7c;2|number:decimal:#0'/>",
    },
    Case {
        about: "words are no date",
        before: "<node TEXT='3/1/24' OBJECT='DATE|2024-03-01T00:00+0000|date'/>",
        edit: || Edit::text("soon"),
        after: "<node TEXT='soon'/>",
    },
    Case {
        about: "an emptied note keeps its notation",
        before: "<node><richcontent TYPE='NOTE' CONTENT-TYPE='plain/markdown'><text>a</text></richcontent></node>",
        edit: || note(""),
        after: "<node><richcontent TYPE='NOTE' CONTENT-TYPE='plain/markdown'/></node>",
    },
    Case {
        about: "and the next note is in it",
        before: "<node><richcontent TYPE='NOTE' CONTENT-TYPE='plain/markdown'/></node>",
        edit: || note("# new"),
        after: "<node><richcontent TYPE='NOTE' CONTENT-TYPE='plain/markdown'><text># new</text></richcontent></node>",
    },
    Case {
        about: "an emptied note with no notation goes",
        before: "<node><richcontent TYPE='NOTE' CONTENT-TYPE='xml/'><html>a</html></richcontent></node>",
        edit: || note(""),
        after: "<node/>",
    },
    Case {
        about: "a note in HTML keeps its body when it becomes Markdown",
        before: "<node><richcontent TYPE='NOTE'><html><b>a</b></html></richcontent></node>",
        edit: || {
            Edit::Look(Look {
                notations: [None, Some(Notation::Markdown), None],
                ..Look::default()
            })
        },
        after: "<node><richcontent TYPE='NOTE' CONTENT-TYPE='xml/markdown'><html><b>a</b></html></richcontent></node>",
    },
    Case {
        about: "a link is a URI",
        before: "<node/>",
        edit: || Edit::Link(Some("C# notes.txt".into())),
        after: "<node LINK='C%23%20notes.txt'/>",
    },
    Case {
        about: "a link that stays the same keeps its spelling",
        before: "<node LINK='a b'/>",
        edit: || Edit::Link(Some("a b".into())),
        after: "<node LINK='a b'/>",
    },
    Case {
        about: "an image's path is a URI",
        before: "<node/>",
        edit: || Edit::Image(Some(r"C:\pics\shot[1].png".into())),
        after: "<node><hook NAME='ExternalObject' URI='file:/C:/pics/shot%5B1%5D.png'/></node>",
    },
    Case {
        about: "a gap in pixels replaces one with a unit",
        before: "<node HGAP_QUANTITY='14 pt'/>",
        edit: || property(Property::HorizontalGap, "30"),
        after: "<node HGAP='30'/>",
    },
    Case {
        about: "and the other way round",
        before: "<node VSHIFT='3'/>",
        edit: || property(Property::VerticalShift, "-1cm"),
        after: "<node VSHIFT_QUANTITY='-1 cm'/>",
    },
    Case {
        about: "an edge's style goes where it is, of several edges",
        before: "<node><edge COLOR='#ff0000'/><edge STYLE='bezier'/></node>",
        edit: || property(Property::EdgeStyle, "sharp linear"),
        after: "<node><edge COLOR='#ff0000'/><edge STYLE='sharp_linear'/></node>",
    },
    Case {
        about: "a cloud outlives its shape",
        before: "<node><cloud SHAPE='ROUND_RECT'/></node>",
        edit: || property(Property::CloudShape, ""),
        after: "<node><cloud/></node>",
    },
    Case {
        about: "an image has a size",
        before: "<node><hook URI='a.png' SIZE='1.0' NAME='ExternalObject'/></node>",
        edit: || property(Property::ImageSize, "25%"),
        after: "<node><hook URI='a.png' SIZE='0.25' NAME='ExternalObject'/></node>",
    },
];

fn with_classes(markup: &str) -> String {
    markup.replace("NUMBER", NUMBER).replace("DATE", DATE)
}

/// With single quotes, and on one line.
fn after_edit(before: &str, edit: Edit) -> String {
    let mut document = map(&with_classes(before));
    let root = node_at(&document, "1");
    document.transact(None, |change| change.edit(root, edit).map(|()| None)).unwrap();
    document.own(root).replace('"', "'")
}

#[test]
fn an_edit_writes_what_freeplane_reads_back() {
    for Case { about, before, edit, after } in CASES {
        assert_eq!(after_edit(before, edit()), with_classes(after), "{about}");
    }
}

#[test]
fn a_date_keeps_its_pattern() {
    struct DateCase {
        pattern: &'static str,
        typed: &'static str,
        data: &'static str,
        new_pattern: &'static str,
    }
    for DateCase { pattern, typed, data, new_pattern } in [
        DateCase {
            pattern: "yyyy-MM-dd",
            typed: "2024-03-02",
            data: "2024-03-02T00:00",
            new_pattern: "yyyy-MM-dd",
        },
        DateCase {
            pattern: "date",
            typed: "3/2/24",
            data: "2024-03-02T00:00",
            new_pattern: "date",
        },
        DateCase {
            pattern: "date",
            typed: "2024-03-02 09:30",
            data: "2024-03-02T09:30",
            new_pattern: "datetime",
        },
    ] {
        let before = format!(
            "<node><attribute NAME='due' VALUE='3/1/24' OBJECT='DATE|2024-03-01T00:00+0000|{pattern}'/></node>"
        );
        // The offset between the two is that of the machine's zone.
        let after = after_edit(&before, rows(&[("due", typed)]));
        assert!(after.contains(&format!("VALUE='{typed}' OBJECT='{DATE}|{data}")), "{after}");
        assert!(after.ends_with(&format!("|{new_pattern}'/></node>")), "{after}");
    }
}

#[test]
fn a_joined_node_brings_its_types_along() {
    let row = with_classes(r##"<attribute NAME="n" VALUE="1" OBJECT="NUMBER|1|#0.0"/>"##);
    let mut document = map(&format!("<node><node>{row}</node></node>"));
    let root = node_at(&document, "1");
    let child = node_at(&document, "1.1");
    document.transact(None, |change| change.absorb(root, child).map(|_| None)).unwrap();
    assert!(document.own(root).contains(&row), "{}", saved(&document));
}

#[test]
fn texts_from_another_format_show_as_they_were_written() {
    for text in ["= total of all", "'quoted' word"] {
        let content = Content {
            note: Some(Body::Plain(text.into())),
            details: Some(Body::Plain(text.into())),
            attributes: vec![Attribute::new("a", text)],
            look: Look { notations: [None, Some(Notation::Markdown), None], ..Look::default() },
            ..Content::titled(text)
        };
        let branches = vec![Branch { content, children: Vec::new() }];
        let document =
            from_branches(Format::Freeplane, branches, "", &mut Report::default()).unwrap();
        let root = node_at(&document, "1");
        let content = document.content(root);
        for prose in Prose::ALL {
            assert_eq!(document.shown(root, &content, prose).unwrap().plain(), text);
        }
        assert_eq!(content.shown_value(&content.attributes[0]), text);
        assert_eq!(content.text.source(), text);
        assert!(saved(&document).contains(r#"FORMAT="NO_FORMAT""#));
        assert!(saved(&document).contains(&format!("<text>'{text}</text>")));
        assert!(saved(&document).contains(&format!("VALUE=\"'{text}\"")));
    }
}
