//! Edits of markup that the tests of the editor's commands do not start from.

use crate::outline::edit::branch::Branch;
use crate::outline::edit::transaction::Transaction;
use crate::outline::find::tests::notation::document;
use crate::outline::model::content::{Content, Edit, Prose};
use crate::outline::model::document::Document;
use crate::outline::model::property::Property;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::report::Report;
use crate::text::rich::{Body, Markers};
use crate::xml::NodeId;

fn node(document: &Document, id: &str) -> NodeId {
    document.find_id(id).unwrap()
}

fn change(document: &mut Document, change: impl FnOnce(&mut Transaction) -> Result<(), Refusal>) {
    document.transact(None, |transaction| change(transaction).map(|()| None)).unwrap();
}

/// A node `a` with a plain text, and then a node `b` with this HTML.
fn words_and_html(html: &str) -> Document {
    document(&format!(
        "<map><node ID='R'><node ID='a' TEXT='words'/><node ID='b'><richcontent TYPE='NODE'>\
         <html><head></head><body>{html}</body></html></richcontent></node></node></map>"
    ))
}

#[test]
fn joining_a_formatted_text_with_no_words_keeps_the_first_text() {
    for html in ["<hr/>", "<p><font color='red'></font></p>"] {
        let mut document = words_and_html(html);
        let first = node(&document, "a");
        change(&mut document, |change| change.absorb(first, node(change, "b")));
        assert_eq!(document.title(first), "words", "{html}");
    }
}

#[test]
fn running_on_keeps_a_picture_with_no_words() {
    let mut document = words_and_html("<p><img src='cat.png'/></p>");
    let first = node(&document, "a");
    change(&mut document, |change| change.run_on(first, node(change, "b")));
    assert_eq!(document.title(first), "words");
    assert!(document.own(first).contains("<img src='cat.png'/>"), "{}", document.own(first));
}

#[test]
fn joining_two_formatted_texts_keeps_a_picture() {
    let mut document = words_and_html("<p>a <img src='cat.png'/></p>");
    let first = node(&document, "a");
    let bold = Edit::Prose(Prose::Text, Body::Html("<p><b>bold</b></p>".into()));
    change(&mut document, |change| change.edit(first, bold));
    change(&mut document, |change| change.absorb(first, node(change, "b")));
    let markup = document.own(first);
    assert!(markup.contains("<b>bold</b> a <img src='cat.png'/>"), "{markup}");
}

#[test]
fn joining_a_plain_text_to_a_formatted_one_reads_no_markers_in_it() {
    let typed = r"2*3*4 __init__ `x` [a](b) \\ <b>";
    let mut document = words_and_html("<p><b>bold</b></p>");
    let first = node(&document, "a");
    let plain = Edit::Prose(Prose::Text, Body::Plain(typed.into()));
    change(&mut document, |change| change.edit(first, plain));
    change(&mut document, |change| change.absorb(first, node(change, "b")));
    assert_eq!(document.title(first), format!("{typed} bold"));
}

#[test]
fn a_formatted_note_is_not_joined_to_one_in_markdown() {
    let markdown = "<richcontent TYPE='NOTE' CONTENT-TYPE='plain/markdown'><text>**a**</text>";
    let html = "<richcontent TYPE='NOTE'><html><body><p><b>2*3*4</b></p></body></html>";
    for (first, second) in [(markdown, html), (html, markdown)] {
        let mut document = document(&format!(
            "<map><node ID='R'><node ID='a'>{first}</richcontent></node>\
             <node ID='b'>{second}</richcontent></node></node></map>"
        ));
        change(&mut document, |change| {
            let refusal = change.absorb(node(change, "a"), node(change, "b")).unwrap_err();
            assert!(refusal.to_string().contains("Markdown"), "{refusal}");
            Ok(())
        });
    }
}

#[test]
fn joining_redirects_the_links_in_attributes() {
    let mut document = document(
        "<map><node ID='R'><attribute NAME='see' VALUE='#b' OBJECT='java.net.URI|#b'/>\
         <node ID='a'/><node ID='b'/></node></map>",
    );
    change(&mut document, |change| change.absorb(node(change, "a"), node(change, "b")));
    let markup = document.own(node(&document, "R"));
    assert!(markup.contains("VALUE='#a' OBJECT='java.net.URI|#a'"), "{markup}");
}

#[test]
fn joining_redirects_the_links_in_notes() {
    let mut document = document(
        "<map><node ID='R'><richcontent TYPE='NOTE'><html><body>\
         <a href='#b'>#b</a><a href='#bb'>x</a></body></html></richcontent>\
         <node ID='a'><richcontent TYPE='NOTE' CONTENT-TYPE='plain/markdown'>\
         <text>[see](#b)</text></richcontent></node><node ID='b'/></node></map>",
    );
    change(&mut document, |change| change.absorb(node(change, "a"), node(change, "b")));
    assert!(document.own(node(&document, "R")).contains("<a href='#a'>#b</a><a href='#bb'>"));
    assert!(document.own(node(&document, "a")).contains("[see](#a)"));
}

#[test]
fn a_connector_is_found_from_its_end_through_edits_and_undo() {
    let mut document = document(
        "<map><node ID='R'><node ID='a'><arrowlink DESTINATION='b'/></node><node ID='b'/></node></map>",
    );
    let starts_into = |document: &Document, id| document.incoming(node(document, id)).len();
    let start = node(&document, "a");
    let mut connectors = document.content(start).connectors;
    connectors[0].target = "R".into();
    change(&mut document, |change| change.edit(start, Edit::Connectors(connectors)));
    assert_eq!([starts_into(&document, "b"), starts_into(&document, "R")], [0, 1]);
    document.undo_step();
    assert_eq!([starts_into(&document, "b"), starts_into(&document, "R")], [1, 0]);
}

#[test]
fn removing_the_words_beside_a_picture_keeps_it() {
    let mut document = words_and_html("<p>cat<img src='cat.png'/></p>");
    let pictured = node(&document, "b");
    change(&mut document, |change| {
        super::prose::write(change, pictured, Prose::Text, "", Markers::Off).map(drop)
    });
    assert!(document.own(pictured).contains("<p><img src='cat.png'/></p>"));
}

#[test]
fn emptying_a_text_reports_its_picture_as_lost() {
    let mut document = words_and_html("<p>a <img src='cat.png'/></p>");
    let losses = document.transact_without_cursor(|change| {
        super::prose::set_words(change, node(change, "b"), Prose::Text, "")
    });
    assert_eq!(losses.unwrap(), ["the text lost a picture"]);
}

#[test]
fn joining_redirects_a_connector_that_is_held_away_from_its_start() {
    // The root holds the connector from `a` to `b`.
    let mut document =
        document(include_str!("../../../tests/fixtures/proposal/connector-start.freeplane"));
    change(&mut document, |change| change.absorb(node(change, "r"), node(change, "b")));
    let connectors = document.content(node(&document, "a")).connectors;
    let targets: Vec<_> = connectors.iter().map(|connector| &connector.target).collect();
    assert_eq!(targets, ["r"]);
}

#[test]
fn an_id_is_found_again_once_its_removal_is_taken_back() {
    let mut document = document("R[a]");
    let removed = node(&document, "a");
    let seen = document.preview(|change| change.remove(&[removed]), |seen| seen.find_id("a"));
    assert_eq!(seen, Ok(None));
    assert_eq!(document.find_id("a"), Some(removed));
}

#[test]
fn a_control_character_in_an_added_property_becomes_a_mark() {
    let mut content = Content::titled("new");
    content.properties.insert(Property::Alias, "a\u{1}".into());
    let branches = [Branch { content, children: Vec::new() }];
    let mut document = document("R");
    let root = node(&document, "R");
    let mut report = Report::default();
    change(&mut document, |change| {
        change.add_branches(&branches, change.spot_under(root), &mut report).map(drop)
    });
    let added = document.content(document.first_child(root).unwrap());
    assert_eq!(added.properties[&Property::Alias], "a␁");
    assert_eq!(report.losses(), ["1 control character was replaced by marks"]);
}
