//! Fields, nodes and packages that are far larger than real ones.

use crate::{SMALL, Sandbox};
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

const MIB: usize = 1 << 20;

/// [`SMALL`] with other markup for the node on line 5.
fn with_node(markup: &str) -> String {
    SMALL.replace("<node TEXT=\"Venue\" ID=\"ID_4\"/>", markup)
}

fn with_note(html: &str) -> String {
    with_node(&format!(
        "<node ID='ID_4'><richcontent TYPE='NOTE'><html>{html}</html></richcontent></node>"
    ))
}

#[test]
fn a_node_past_a_limit_is_read_and_kept_but_not_compared_or_converted() {
    struct Case {
        map: String,
        limit: &'static str,
    }
    let megabyte = "x".repeat(MIB);
    let row = format!("<attribute NAME='k' VALUE='{megabyte}'/>");
    for Case { map, limit } in [
        Case {
            map: with_node(&format!("<node TEXT='{}'/>", megabyte.repeat(5))),
            limit: "4 MiB for one field",
        },
        Case {
            map: with_note(&format!("<p>{megabyte}</p>").repeat(5)),
            limit: "4 MiB for one field",
        },
        Case { map: with_note(&"<br/>".repeat(250_001)), limit: "250,000 lines or elements" },
        Case {
            map: with_node(&format!("<node>{}</node>", row.repeat(33))),
            limit: "32 MiB for one node",
        },
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("big.mm", &map);
        let refusal = format!(
            "big.mm: line 5, column 1: this node's content is larger than the limit of {limit}"
        );
        for command in ["diff a.mm big.mm", "merge a.mm a.mm big.mm", "convert big.mm b.freeplanez"]
        {
            sandbox.expect(&format!("foldmap {command}"), 2, &refusal);
        }
        sandbox.ok("foldmap set big.mm 1.2 --text Study");
        assert!(sandbox.read("big.mm") == map.replace("Research", "Study"));
    }
}

#[test]
fn an_edit_cannot_take_a_node_past_a_limit_but_can_bring_it_back() {
    let sandbox = Sandbox::new();
    let words = "x".repeat(5 * MIB);
    sandbox.write("note.txt", &words).write("big.mm", with_note(&words));
    sandbox.expect("foldmap set a.mm 1.2 --note - < note.txt", 2, "limit of 4 MiB for one field");
    assert_eq!(sandbox.read("a.mm"), SMALL);
    sandbox.expect("foldmap set big.mm 1.1.2 --link more", 2, "limit of 4 MiB for one field");
    sandbox.expect("foldmap set big.mm 1.1.2 --note short; foldmap diff a.mm big.mm", 1, "short");
}

#[test]
fn pictures_in_html_and_ciphertext_do_not_count_as_a_field() {
    let data = "A".repeat(5 * MIB);
    for map in [
        with_note(&format!("<img src='data:image/png;base64,{data}'/>")),
        with_node(&format!("<node ID='ID_4' ENCRYPTED_CONTENT='{data}'/>")),
    ] {
        Sandbox::new().write("big.mm", map).expect("foldmap diff a.mm big.mm", 1, "changed");
    }
}

/// `a.mm` as the package `big.freeplanez`, with 400 MiB of spaces at the end of one entry.
fn write_padded_package(sandbox: &Sandbox, padded: &str) {
    sandbox.ok("foldmap convert a.mm small.freeplanez");
    let mut small = zip::ZipArchive::new(Cursor::new(sandbox.bytes("small.freeplanez"))).unwrap();
    let mut big = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_level(Some(1));
    let padded_index = small.index_for_name(padded);
    for index in (0..small.len()).filter(|&index| Some(index) != padded_index) {
        big.raw_copy_file(small.by_index_raw(index).unwrap()).unwrap();
    }
    big.start_file(padded, options).unwrap();
    if let Some(index) = padded_index {
        std::io::copy(&mut small.by_index(index).unwrap(), &mut big).unwrap();
    }
    let spaces = vec![b' '; MIB];
    for _ in 0..400 {
        big.write_all(&spaces).unwrap();
    }
    sandbox.write("big.freeplanez", big.finish().unwrap().into_inner());
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "only Linux enforces ulimit -v")]
fn a_large_package_is_saved_or_refused_within_a_gigabyte() {
    let script = "ulimit -v 1048576; foldmap set big.freeplanez 1.2 --text Study";
    let sandbox = Sandbox::new();
    write_padded_package(&sandbox, "Pictures/film");
    sandbox.expect(&format!("{script} && foldmap cat big.freeplanez"), 0, "Study");

    let sandbox = Sandbox::new();
    write_padded_package(&sandbox, "content.xml");
    sandbox.expect(script, 2, "not enough memory");
}
