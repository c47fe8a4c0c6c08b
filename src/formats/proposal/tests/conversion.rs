//! What a `.mm` map keeps on its way to the proposal and back.

use super::{change, node, saved};
use crate::formats::{Format, convert};
use crate::outline::{Cipher, Document, Entries, Report};
use crate::progress::Progress;
use crate::xml::Codec;

fn map(root: &str) -> Document {
    let text = format!("<map version=\"freeplane 1.9.13\">{root}</map>");
    let progress = Progress::default();
    Format::Freeplane.parse(text, Codec::UTF_8, Entries::default(), &progress).unwrap().document
}

fn converted(document: &Document, format: Format) -> Document {
    convert(document, format, "", &mut Report::default()).unwrap()
}

#[test]
fn an_encrypted_node_in_capitals_is_still_a_node() {
    let mut source = map("<node ID='r'><NODE ID='a' TEXT='hidden'/></node>");
    let root = node(&source, "r");
    change(&mut source, |change| change.set_password(root, "secret", Cipher::Des));
    let mut document = converted(&source, Format::Proposal);
    assert!(!saved(&document).contains("hidden"));
    let root = node(&document, "r");
    document.unlock(root, "secret").unwrap();
    assert_eq!(document.title(node(&document, "a")), "hidden");
}

#[test]
fn a_comment_that_xml_would_refuse_is_kept_as_text() {
    for comment in ["<!-- a -- b -->", "<!-- a --->", "<!--<!-- a -->"] {
        let document = converted(&map(&format!("<node>{comment}</node>")), Format::Proposal);
        assert!(!saved(&document).contains("<!--"), "{}", saved(&document));
        let back = converted(&document, Format::Freeplane);
        assert!(back.source().contains(comment), "{}", back.source());
    }
}
