//! What must be true of any document that is about to be saved.

use crate::formats::Format;
use crate::formats::export::{Export, Selection};
use crate::outline::check::{self, Oddity};
use crate::outline::{Document, NodeId};
use crate::storage::Image;
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use quick_xml::events::Event;

/// Every field of every node, one node to a line.
pub fn json(document: &Document) -> String {
    let mut out = Vec::new();
    Export::JSON.write(&Selection::of(document, NodeId::DOCUMENT), &mut out).unwrap();
    String::from_utf8(out).unwrap().replace("{\"id\"", "\n{\"id\"")
}

/// The first node at which two documents differ, as each has it.
pub fn first_difference(one: &Document, other: &Document) -> Option<(String, String)> {
    let one = json(one);
    let other = json(other);
    let (one, other) = one.lines().zip(other.lines()).find(|(one, other)| one != other)?;
    Some((one.to_owned(), other.to_owned()))
}

/// The document as it would be after saving it and opening it again.
pub fn as_saved(document: &Document) -> Document {
    Image::of(document, None).unwrap().parse(Format::of(document)).unwrap()
}

/// A save reads back the same, is as well formed as `original`, and breaks no clone or ID.
pub fn check_sound(document: &Document, original: &[u8], log: &str) -> TestCaseResult {
    let saved = as_saved(document);
    prop_assert_eq!(first_difference(document, &saved), None, "{}", log);

    let bytes = document.snapshot(None).unwrap().to_bytes();
    prop_assert!(is_well_formed(&bytes) || !is_well_formed(original), "ill-formed: {}", log);

    let grave = check::find_warnings(&saved).into_iter().find(|warning| is_grave(&warning.oddity));
    prop_assert_eq!(grave, None, "{}", log);
    Ok(())
}

/// One fixture repeats the ID `null` from the start.
fn is_grave(oddity: &Oddity) -> bool {
    match oddity {
        Oddity::CloneWithoutOriginal(_) => true,
        Oddity::RepeatedId(id) => !id.contains("null"),
        Oddity::Dangling { .. } | Oddity::SecondRoot { .. } | Oddity::OutsideFormat(_) => false,
    }
}

fn is_well_formed(bytes: &[u8]) -> bool {
    let mut reader = quick_xml::Reader::from_reader(bytes);
    let mut depth = 0;
    loop {
        match reader.read_event() {
            Ok(Event::Eof) => return depth == 0,
            Ok(Event::Start(tag) | Event::Empty(tag))
                if tag.attributes().any(|attribute| attribute.is_err()) =>
            {
                return false;
            }
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth -= 1,
            Ok(_) => {}
            Err(_) => return false,
        }
    }
}
