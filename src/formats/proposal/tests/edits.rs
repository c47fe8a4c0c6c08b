//! Single edits whose results are known.

use super::{DECLARATIONS, change, document_text, edit, node, open, saved};
use crate::outline::{Cipher, Document, Edit, Look, NodeId};
use crate::text::rich::Rgb;

macro_rules! fixture {
    ($name:literal) => {
        include_str!(concat!("../../../../tests/fixtures/proposal/", $name, ".freeplane"))
    };
}

fn edit_look(document: &mut Document, id: &str, change: impl FnOnce(&mut Look)) {
    let mut look = document.content(node(document, id)).look;
    change(&mut look);
    edit(document, id, Edit::Look(look));
}

fn shown_look(document: &Document, id: &str) -> Look {
    let node = node(document, id);
    document.look(node, &document.content(node))
}

#[test]
fn untouched_lengths_keep_their_units() {
    let text = fixture!("lengths");
    let mut document = open(text);
    edit_look(&mut document, "a", |look| look.bold = Some(true));
    edit_look(&mut document, "b", |look| look.edge = Some(Rgb(255, 0, 0)));
    let expected = text
        .replace("font-name=\"F\"", "font-name=\"F\" fo:font-weight=\"bold\"")
        .replace("\"0.1cm\"/>", "\"0.1cm\" draw:color=\"#ff0000\"/>");
    assert_eq!(saved(&document), expected);
    edit_look(&mut document, "a", |look| look.bold = None);
    edit_look(&mut document, "b", |look| look.edge = None);
    assert_eq!(saved(&document), text);
}

const STYLES: &str = "<office:styles><style:style style:name=\"Loud\" style:family=\"text\">\
    <style:text-properties fo:font-weight=\"bold\"/></style:style></office:styles>\
    <office:automatic-styles><style:style style:name=\"T1\" style:family=\"text\">\
    <style:text-properties fo:font-size=\"10.5pt\" plug:glow=\"yes\"/>\
    <style:paragraph-properties fo:margin=\"1mm\"/></style:style></office:automatic-styles>";

fn styled() -> String {
    let children = "<node:node xml:id=\"a\" text:style-name=\"T1\"/>\
                    <node:node xml:id=\"b\" text:style-name=\"Loud\"/>";
    document_text(STYLES, &format!("<node:node text:style-name=\"T1\">{children}</node:node>"))
}

#[test]
fn a_shared_automatic_style_is_copied_with_all_that_it_says() {
    let mut document = open(&styled());
    edit_look(&mut document, "a", |look| look.italic = Some(true));
    let text = saved(&document);
    let copy = "<style:text-properties fo:font-size=\"10.5pt\" plug:glow=\"yes\" \
                fo:font-style=\"italic\"/><style:paragraph-properties fo:margin=\"1mm\"/>";
    assert!(text.contains(copy), "{text}");
    assert_eq!(text.matches("text:style-name=\"T1\"").count(), 1);

    edit_look(&mut document, "a", |look| look.italic = None);
    assert_eq!(saved(&document).matches("text:style-name=\"T1\"").count(), 2);
}

#[test]
fn a_named_style_and_a_node_s_own_formatting_are_kept_apart() {
    let mut document = open(&styled());
    edit_look(&mut document, "b", |look| look.italic = Some(true));
    edit(&mut document, "a", Edit::Style(Some("Loud".into())));
    let mut document = open(&saved(&document));
    for id in ["a", "b"] {
        assert_eq!(document.content(node(&document, id)).style.as_deref(), Some("Loud"));
        assert_eq!(shown_look(&document, id).bold, Some(true));
    }
    edit(&mut document, "b", Edit::Style(None));
    let look = shown_look(&open(&saved(&document)), "b");
    assert_eq!((look.bold, look.italic), (None, Some(true)));
}

#[test]
fn a_plug_in_s_content_is_kept_apart_from_the_text() {
    let text = fixture!("plugin-content");
    let mut document = open(text);
    assert_eq!(document.title(node(&document, "b")), "Sales");
    edit(&mut document, "b", Edit::text("Costs"));
    assert_eq!(saved(&document), text.replace("Sales", "Costs"));
}

#[test]
fn a_plug_in_s_content_outlives_encryption() {
    let mut document = open(fixture!("plugin-content"));
    let root = node(&document, "r");
    change(&mut document, |change| change.set_password(root, "secret", Cipher::Des));
    let locked = saved(&document);
    assert!(!locked.contains("pie"));

    let mut document = open(&locked);
    let root = node(&document, "r");
    document.unlock(root, "secret").unwrap();
    change(&mut document, |change| change.remove_password(root));
    assert!(saved(&document).contains("<myplug:chart kind=\"pie\"/>"));
}

#[test]
fn a_plug_in_s_content_passes_to_the_clone_that_is_left() {
    let mut document = open(fixture!("plugin-content"));
    let original = node(&document, "b");
    let clip = document.copy(&[original]).unwrap();
    change(&mut document, |change| change.paste_clones(&clip, change.spot_below(original)));
    change(&mut document, |change| change.remove(&[original]));
    let text = saved(&document);
    assert!(text.contains("Sales") && text.contains("<myplug:chart kind=\"pie\"/>"), "{text}");
}

#[test]
fn a_document_with_no_map_can_be_given_one() {
    for body in [
        "",
        "<office:body/>",
        "<office:body>\n</office:body>",
        "<office:body><x-office:map/></office:body>",
        "<office:body><x-office:map><map:map/></x-office:map></office:body>",
    ] {
        let only_office = DECLARATIONS.split(" xmlns:meta").next().unwrap();
        let declarations = if body.contains("map") { DECLARATIONS } else { only_office };
        let mut document = open(&format!(
            "<office:document office:version=\"1.2-fp-1.0\"{declarations}>{body}</office:document>"
        ));
        change(&mut document, |change| change.add(change.spot_under(NodeId::DOCUMENT)));
        change(&mut document, |change| change.add_map());
        let text = saved(&document);
        assert_eq!(open(&text).roots().count(), 2, "{text}");
        assert_eq!(text.matches("<map:map>").count(), 2, "{text}");
        assert_eq!(text.matches("<x-office:map>").count(), 1, "{text}");
    }
}
