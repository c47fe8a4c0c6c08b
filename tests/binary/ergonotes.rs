//! ErgoNotes: notes as its text describes them, and what a conversion says that it loses.

use crate::Sandbox;

macro_rules! fixture {
    ($name:literal) => {
        include_str!(concat!("../fixtures/ergonotes/", $name))
    };
}

#[test]
fn cdata_keeps_its_indent_and_text_loses_that_of_the_file() {
    let sandbox = Sandbox::new();
    let roots =
        |text| sandbox.write("n.xml", text).json("foldmap cat n.xml --json")["roots"].take();
    assert_eq!(roots(fixture!("cdata-indent.xml"))[0]["note"], "    one\n    two");
    let indented = roots(fixture!("indented.xml"));
    assert_eq!(indented[0]["note"], "first line\nsecond line\n  deeper");
    assert_eq!(indented[1]["note"], "b one\nb two\nb tail");
    assert_eq!(indented[1]["children"][0]["note"], "c one\n        c two\n      c three");
}

#[test]
fn what_does_not_come_back_from_a_map_is_counted() {
    let sandbox = Sandbox::new();
    sandbox.write("n.xml", fixture!("round-trip.xml"));
    let said = sandbox.feed("foldmap convert n.xml n.mm", "").err;
    for loss in ["1 ID", "1 selection mark", "1 hidden text"] {
        assert!(said.contains(loss), "{said}");
    }
    sandbox.ok("foldmap convert n.mm back.ergonotes");
    let back = sandbox.read("back.ergonotes");
    for kept in ["text=\"shown\"", "image=\"1\"", "addtext=\"true\"", "type=\"alarm\""] {
        assert!(back.contains(kept), "{back}");
    }
}

#[test]
fn a_note_names_the_target_of_a_link_and_the_rest_is_counted() {
    let map = fixture!("from-freeplane.mm");
    let sandbox = Sandbox::new();
    sandbox.write("f.mm", map.replace("http://example.org/important", "#ID_t"));
    sandbox.ok("foldmap convert f.mm f.freeplane");
    for source in ["f.mm", "f.freeplane"] {
        let said = sandbox.feed(&format!("foldmap convert {source} n.ergonotes --force"), "").err;
        assert!(said.contains("1 attribute definition") && said.contains("1 hook"), "{said}");
        let root = sandbox.json("foldmap cat n.ergonotes --json")["roots"][0].take();
        let note = |index: usize| root["children"][index]["note"].as_str().unwrap();
        assert_eq!(note(2), "type: normal");
        assert!(note(3).ends_with("\nlink: Target\nlink: x.png"), "{}", note(3));
        assert_eq!(note(7), "link: Target\nconnector: Target");
    }
}
