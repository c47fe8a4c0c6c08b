//! Encodings, packages, conversion, import and export.

use crate::{FEATURES, Sandbox};
use encoding_rs::{GBK, SHIFT_JIS, UTF_8, WINDOWS_1251, WINDOWS_1252};
use std::io::{Cursor, Read, Write};

const PROPOSAL: &str = include_str!("../fixtures/proposal.freeplane");

pub fn zip(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in entries {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn unzip(bytes: Vec<u8>) -> Vec<(String, String)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let count = archive.len();
    let entry = |index| {
        let (mut file, mut text) = (archive.by_index(index).unwrap(), String::new());
        file.read_to_string(&mut text).unwrap();
        (file.name().unwrap().into_owned(), text)
    };
    (0..count).map(entry).collect()
}

#[test]
fn a_file_is_read_and_saved_in_its_own_encoding() {
    let texts = [
        (WINDOWS_1252, "Grüße für die Bäckerei, déjà vu à côté, très élégant"),
        (WINDOWS_1251, "Планы на следующую неделю и список покупок"),
        (SHIFT_JIS, "来週の予定と買い物のリストです"),
        (GBK, "下周的计划和购物清单在这里"),
    ];
    let map = |declared: &str, text: &str, last: &str| {
        format!("{declared}<map><node TEXT=\"{text}\"><node TEXT=\"{last}\"/></node></map>")
    };
    let sandbox = Sandbox::new();
    let check = |text: &str, before: Vec<u8>, after: Vec<u8>| {
        assert_eq!(
            sandbox.write("a.mm", before).ok("foldmap set a.mm 1.1 --text ก; foldmap cat a.mm"),
            format!("{text}\n  ก\n")
        );
        assert_eq!(sandbox.bytes("a.mm"), after, "{text}");
    };
    for (encoding, text) in texts {
        for declared in
            [String::new(), format!("<?xml version=\"1.0\" encoding=\"{}\"?>", encoding.name())]
        {
            let encode = |last| encoding.encode(&map(&declared, text, last)).0.into_owned();
            check(text, encode("x"), encode("&#xe01;"));
        }
        for (mark, unit) in
            [("\u{FEFF}", u16::to_le_bytes as fn(u16) -> [u8; 2]), ("", u16::to_be_bytes)]
        {
            let encode = |last| map(mark, text, last).encode_utf16().flat_map(unit).collect();
            check(text, encode("x"), encode("ก"));
        }
        check(
            text,
            UTF_8.encode(&map("\u{FEFF}", text, "x")).0.into(),
            map("\u{FEFF}", text, "ก").into(),
        );
    }
}

#[test]
fn every_oddity_reads_and_survives_an_edit() {
    let (sandbox, odd) = (Sandbox::new(), include_bytes!("../fixtures/oddities.mm"));
    let expected = "Odd & ends\n  fish & chips\u{A0}␀␟\n  😀 café two lines\n    \n    after an icon\n    New\n  New Mindmap\n  bold in TEXT\n  one two b\n    | bare text\n  old note\n    | from 0.8\n";
    let shown = sandbox
        .write("a.mm", odd)
        .ok("foldmap add a.mm 1.2 New >/dev/null; foldmap cat a.mm --notes");
    assert_eq!(shown.replace("    | late = 1\n", ""), expected);
    sandbox.ok("foldmap rm a.mm 1.2.3");
    assert_eq!(sandbox.bytes("a.mm"), odd);
}

#[test]
fn ergonotes_keeps_a_note_where_it_was() {
    let (sandbox, notes) = (Sandbox::new(), include_str!("../fixtures/notes.ergonotes"));
    assert_eq!(
        sandbox.write("n.xml", notes).json("foldmap cat n.xml --json")["roots"][0]["note"],
        "Sow in March.\nAnd again in May."
    );
    sandbox.ok("foldmap set n.xml 1.1 --note tall; foldmap set n.xml 1.2 --note weekly; foldmap set n.xml 2.1 --note new --icon 5");
    let expected = notes
        .replace("climbing", "tall")
        .replace("daily <at dusk>", "weekly")
        .replace("image=\"1\"", "image=\"5\" text=\"new\"");
    assert_eq!(sandbox.read("n.xml"), expected);
    sandbox.expect("foldmap set n.xml 1 --link u", 2, "ErgoNotes cannot hold links").expect(
        "foldmap add n.xml 3 x",
        2,
        "locked",
    );
}

#[test]
fn a_map_goes_through_every_kind_of_file_and_back() {
    let sandbox = Sandbox::new();
    let original = sandbox.write("f.mm", FEATURES).json("foldmap cat f.mm --json");
    for name in
        ["p.freeplane", "p.freeplane.zip", "p.freeplane.jar", "p.freeplanez", "p.freeplane.d"]
    {
        sandbox
            .ok(&format!("foldmap convert f.mm {name} && foldmap convert {name} back.mm --force"));
        assert_eq!(sandbox.json("foldmap cat back.mm --json"), original, "{name}");
        sandbox.expect(
            &format!("foldmap set {name} 1.1 --text Go && foldmap diff f.mm {name}"),
            1,
            "changed   /Atlas/Go\n    text: [-Launch-]{+Go+}\n",
        );
    }
    let package = sandbox.bytes("p.freeplanez");
    assert_eq!(&package[30..61], b"mimetypeapplication/x-freeplane");
    sandbox
        .expect("foldmap convert f.mm p.freeplanez", 2, "--force")
        .ok("foldmap convert p.freeplanez same.freeplanez");
    assert_eq!(sandbox.bytes("same.freeplanez"), package);
}

#[test]
fn a_file_written_from_the_proposal_s_text_survives_an_edit() {
    let sandbox = Sandbox::new();
    let office = PROPOSAL.replace(
        "<m:map>\n      <m:map m:zoom",
        "<x:map xmlns:x=\"http://freeplane.org/formats/2010/office\">\n<m:map m:zoom",
    );
    for text in [PROPOSAL.to_owned(), office.replace("</m:map>\n  </o:body>", "</x:map></o:body>")]
    {
        let first = &sandbox.write("p.xml", &text).json("foldmap cat p.xml --json")["roots"][0]["children"]
            [0];
        assert_eq!(
            [&first["text"], &first["note"], &first["icons"][0], &first["connectors"][0]["label"]],
            ["Pack light", "One bag.", "idea", "then"]
        );
        sandbox.ok("foldmap set p.xml '#second' --text Row; foldmap set p.xml 1.1 --attr owner=me");
        assert_eq!(
            sandbox.read("p.xml"),
            text.replace("Sail", "Row").replace(">sales</a:attribute>", ">me</a:attribute>")
        );
        sandbox.expect(
            "foldmap convert p.xml p.mm --force",
            0,
            "2 maps were put under one new root",
        );
    }
}

#[test]
fn other_entries_are_kept_and_never_escape() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "p.freeplane.zip",
        zip(&[
            ("../evil", "x"),
            ("p.freeplane", PROPOSAL),
            ("META-INF/documentsignatures.xml", "<s/>"),
        ]),
    );
    sandbox.expect("foldmap set p.freeplane.zip 2 --text Home", 0, "signature no longer holds");
    let entries = unzip(sandbox.bytes("p.freeplane.zip"));
    assert_eq!(
        (entries[0].1.as_str(), entries[1].1.clone(), entries.len()),
        ("x", PROPOSAL.replace("Return", "Home"), 3)
    );
    sandbox.expect("foldmap convert p.freeplane.zip out.freeplane.d", 2, "outside the folder");
    assert!(!sandbox.path("evil").exists());

    let mut bomb = zip(&[("content.xml", "x")]);
    let directory = bomb.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    bomb[directory + 24..directory + 28].copy_from_slice(&(3u32 << 29).to_le_bytes());
    sandbox.write("bomb.freeplanez", bomb).expect("foldmap cat bomb.freeplanez", 2, "1 GiB");
}

#[test]
fn images_are_embedded_and_listed_in_the_manifest() {
    let sandbox = Sandbox::new();
    sandbox.write("f.mm", FEATURES).expect(
        "mkdir art; echo png > art/logo.png; foldmap convert f.mm p.freeplanez --embed-images",
        0,
        "1 image was embedded",
    );
    let entries = unzip(sandbox.bytes("p.freeplanez"));
    let entry = |name| &entries.iter().find(|entry| entry.0 == name).unwrap().1;
    assert!(
        entry("Pictures/logo.png") == "png\n"
            && entry("content.xml").contains("Pictures/logo.png")
            && entry("META-INF/manifest.xml").contains("Pictures/logo.png")
    );
}

#[test]
fn what_a_format_cannot_hold_is_reported() {
    let report = Sandbox::new()
        .write("f.mm", FEATURES)
        .feed("foldmap convert f.mm out --to ergonotes", "")
        .err;
    assert!(
        report.contains("2 attributes")
            && report.contains("moved into notes")
            && report.contains("1 locked subtree"),
        "{report}"
    );
}

#[test]
fn foreign_formats_are_imported() {
    let xml = "<xmap-content><sheet><topic><title>R</title><children><topics><topic><title>a</title><notes><plain>n</plain></notes></topic></topics></children></topic></sheet></xmap-content>";
    let json = r#"[{"rootTopic": {"title": "R", "children": {"attached": [{"title": "a", "notes": {"plain": {"content": "n"}}}]}}}]"#;
    for (name, bytes) in [
        (
            "a.opml",
            b"<opml><body><outline text='R'><outline text='a' _note='n'/></outline></body></opml>"
                .to_vec(),
        ),
        ("a.md", b"# R\n\n- a\n\n  n\n".to_vec()),
        ("old.xmind", zip(&[("content.xml", xml)])),
        ("new.xmind", zip(&[("content.xml", "<xmap-content/>"), ("content.json", json)])),
    ] {
        let sandbox = Sandbox::new();
        assert_eq!(
            sandbox.write(name, bytes).ok(&format!("foldmap cat --notes {name}")),
            "R\n  a\n    | n\n",
            "{name}"
        );
        sandbox.expect(&format!("foldmap set {name} 1 --text x"), 2, "only read");
    }
    assert_eq!(
        Sandbox::new().write("a.hmm", "R\n\ta\n\t\tb\n").ok("foldmap cat a.hmm"),
        "R\n  a\n    b\n"
    );
}

#[test]
fn text_stays_text_in_every_export() {
    let sandbox = Sandbox::new();
    let note = "<html><body><p onclick='x()'>ok<script>x()</script><a href='javascript:x()'>l</a></p></body></html>";
    sandbox.write("a.mm", format!("<map><node TEXT='&lt;script&gt;*a* [b](c)' LINK=' JavaScript:x()'><richcontent TYPE='NOTE'>{note}</richcontent></node></map>"));
    struct Case {
        format: &'static str,
        /// How the node's text, and its note if the format has notes, are written.
        shown: &'static [&'static str],
    }
    for Case { format, shown } in [
        Case {
            format: "html",
            shown: &[">&lt;script&gt;*a* [b](c)</span>", "<p>okl <small>javascript:x()</small>"],
        },
        Case { format: "svg", shown: &[">&lt;script&gt;*a* [b](c)</text>"] },
        Case {
            format: "markdown",
            shown: &[r"# &lt;script\>\*a\* \[b\](c)", "\nokl (javascript:x())\n"],
        },
    ] {
        let out = sandbox.ok(&format!("foldmap convert a.mm - --to {format}"));
        for words in shown {
            assert!(out.contains(words), "{format} lacks {words}: {out}");
        }
        // A page has one script of its own, after the nodes.
        let nodes = out.split("</main>").next().unwrap();
        let unescaped = nodes.to_lowercase().replace("\\<", "");
        for code in ["<script", "onclick", "\"javascript:", "](javascript", "](<"] {
            assert!(!unescaped.contains(code), "{format} has {code}: {out}");
        }
    }
    for extension in ["md", "opml"] {
        assert_eq!(
            sandbox.ok(&format!("foldmap convert a.mm b.{extension} && foldmap cat b.{extension}")),
            "<script>*a* [b](c)\n"
        );
    }
}

/// The content of each element that ends with `end_tag` and holds only text.
fn texts_before<'a>(end_tag: &str, markup: &'a str) -> Vec<&'a str> {
    let ends = markup.match_indices(end_tag).map(|(end, _)| &markup[..end]);
    ends.filter_map(|before| before.rsplit('>').next()).collect()
}

#[test]
fn an_html_export_has_every_node_in_order_and_nested() {
    let page = Sandbox::new().ok("foldmap convert a.mm - --to html");
    assert!(page.starts_with("<!DOCTYPE html>") && page.ends_with("</html>\n"), "{page}");
    assert_eq!(texts_before("</title>", &page), ["Atlas"]);
    assert_eq!(texts_before("</span>", &page), ["Atlas", "Launch", "Pricing", "Venue", "Research"]);
    let (launch, after_launch) = page.split_once("</details>").unwrap();
    assert!(launch.contains("Venue") && after_launch.contains("Research"), "{page}");
}

#[test]
fn an_svg_export_is_well_formed_and_has_every_node() {
    let picture = Sandbox::new().ok("foldmap convert a.mm - --to svg");
    let mut reader = quick_xml::Reader::from_str(&picture);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    assert!(picture.trim_end().ends_with("</svg>"), "{picture}");
    let mut labels = texts_before("</text>", &picture);
    labels.sort_unstable();
    assert_eq!(labels, ["Atlas", "Launch", "Pricing", "Research", "Venue"]);
}

#[test]
fn a_link_to_an_international_domain_survives_an_html_export() {
    const LINK: &str = "https://münchen.de/";
    let note = format!("<html><body><p><a href='{LINK}'>the city</a></p></body></html>");
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.mm",
        format!(
            "<map><node TEXT='r' LINK='{LINK}'><richcontent TYPE='NOTE'>{note}</richcontent></node></map>"
        ),
    );
    let page = sandbox.ok("foldmap convert a.mm - --to html");
    let (node, note) = page.split_once("<summary>note</summary>").unwrap();
    let attribute = format!("href=\"{LINK}\"");
    assert!(node.contains(&attribute), "{node}");
    assert!(note.contains(&attribute), "{note}");
}

#[test]
fn strict_writes_nothing_if_anything_would_be_lost() {
    let sandbox = Sandbox::new();
    sandbox
        .write("f.mm", FEATURES)
        .write("two.md", "- a\n- b\n")
        .write("odd.md", "- a\n\n[b]: c\n");
    for name in ["f.md", "f.ergonotes"] {
        sandbox.expect(&format!("foldmap convert f.mm {name} --strict"), 2, "1 locked subtree");
        assert!(!sandbox.path(name).exists());
    }
    sandbox
        .expect(
            "foldmap convert odd.md odd.mm --strict",
            2,
            "1 unused link definition was left out",
        )
        .expect("foldmap convert two.md two.mm --strict", 0, "2 top-level nodes were put under one")
        .ok("foldmap convert a.mm a.hmm --strict");
}

#[test]
fn options_choose_the_headings_of_markdown_and_the_rows_of_csv() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.ok("foldmap convert a.mm - --to md --headings 2"),
        "# Atlas\n\n## Launch\n\n- Pricing\n- Venue\n\n## Research\n\n"
    );
    let table = sandbox.ok("foldmap convert a.mm - --to csv --node 1.1 --query n");
    let paths: Vec<_> = table.lines().skip(1).filter_map(|row| row.split(',').next()).collect();
    assert_eq!(paths, ["/Atlas/Launch", "/Atlas/Launch/Pricing", "/Atlas/Launch/Venue"]);
    assert_eq!(sandbox.ok("foldmap convert a.mm - --to csv --query venue").lines().count(), 2);
    sandbox.expect("foldmap convert a.mm a.svg --query n", 2, "--query works only with CSV");
}

#[test]
fn the_files_of_an_xmind_map_go_beside_the_new_map_or_into_it() {
    const PICTURE: &str = "<svg xmlns='http://www.w3.org/2000/svg'/>";
    let json = r#"[{"rootTopic": {"id": "r", "title": "R", "image": {"src": "xap:resources/a.svg"},
        "children": {"attached": [{"title": "b", "href": "xap:resources/../../b.txt"},
        {"title": "c", "href": "xmind:#r"}]}}}]"#;
    let sandbox = Sandbox::new();
    sandbox.write(
        "my map.xmind",
        zip(&[
            ("content.json", json),
            ("resources/a.svg", PICTURE),
            ("resources/../../b.txt", "b"),
        ]),
    );
    sandbox.expect(
        "foldmap convert 'my map.xmind' m.mm --strict",
        0,
        "2 embedded files were written",
    );
    let root = &sandbox.json("foldmap cat m.mm --json")["roots"][0];
    assert_eq!(root["image"], "my%20map_files/a.svg");
    assert_eq!(root["children"][1]["link"], format!("#{}", root["id"].as_str().unwrap()));
    assert_eq!(sandbox.read("my map_files/b.txt"), "b");

    sandbox.write("my map_files/b.txt", "edited");
    sandbox.expect("foldmap convert 'my map.xmind' m.md", 2, "a different file is in the way");
    assert_eq!(sandbox.read("my map_files/b.txt"), "edited");

    sandbox.ok("foldmap convert 'my map.xmind' m.freeplanez --strict");
    let entries = unzip(sandbox.bytes("m.freeplanez"));
    assert!(entries.contains(&("my map_files/a.svg".into(), PICTURE.into())), "{entries:?}");
    for input in ["m.mm", "m.freeplanez", "'my map.xmind'"] {
        let page = sandbox.ok(&format!("foldmap convert {input} - --to html"));
        assert!(page.contains("<img src=\"data:image/svg+xml;base64,"), "{input}");
    }
}

#[test]
fn coggle_s_floating_topics_are_found_and_keep_their_form() {
    const MAP: &str = "<map><node TEXT='R'/>\n<x-coggle-rootnode TEXT='loose' ID='b'/>\n</map>";
    let sandbox = Sandbox::new();
    sandbox.write("c.mm", MAP).expect("foldmap grep loose c.mm", 0, "/loose");
    let json: serde_json::Value = sandbox.ok("foldmap cat --json c.mm").parse().unwrap();
    assert_eq!(json["roots"].as_array().unwrap().len(), 1);
    assert_eq!(json["floating"][0]["text"], "loose");
    sandbox.ok("foldmap set c.mm '#b' --text free");
    assert_eq!(sandbox.read("c.mm"), MAP.replace("loose", "free"));
    sandbox.ok("foldmap add c.mm '#b' child; foldmap convert c.mm c.freeplane");
    for name in ["c.mm", "c.freeplane"] {
        assert_eq!(sandbox.ok(&format!("foldmap cat {name}")), "R\nfree\n  child\n");
    }
}
