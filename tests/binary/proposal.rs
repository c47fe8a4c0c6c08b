//! The proposed format: files that other programs wrote, its packages, and trips through it.

use crate::Sandbox;
use crate::formats::zip;
use serde_json::json;

macro_rules! fixture {
    ($name:literal) => {
        include_str!(concat!("../fixtures/proposal/", $name))
    };
}

const OFFICE: &str = "xmlns:office=\"urn:oasis:names:tc:opendocument:xmlns:office:1.0\"";
const STYLE: &str = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";

/// `a.mm` as the folder `p.freeplane.d`.
fn sandbox_with_package() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("foldmap convert a.mm p.freeplane.d");
    sandbox
}

#[test]
fn all_of_freeplane_s_names_may_be_in_one_namespace() {
    let text = fixture!("one-namespace.freeplane");
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.write("p.xml", text).ok("foldmap cat p.xml"), "Root\n  Alpha\n    Beta\n");
    let alpha = &sandbox.json("foldmap cat p.xml --json")["roots"][0]["children"][0];
    assert_eq!([&alpha["folded"], &alpha["icons"]], [&json!(true), &json!(["idea"])]);
    assert_eq!(alpha["attributes"][0]["value"], "v");
    sandbox.ok("foldmap set p.xml 1.1.1 --icon idea");
    let icon = "Beta</xhtml:body></node:content>\n<node:icon node:icon-name=\"idea\"/>";
    assert_eq!(sandbox.read("p.xml"), text.replace("Beta</xhtml:body></node:content>", icon));
}

#[test]
fn a_connector_s_description_is_its_label() {
    let sandbox = Sandbox::new();
    sandbox.write("p.xml", fixture!("connector-desc.freeplane"));
    let a = &sandbox.json("foldmap cat p.xml --json")["roots"][0]["children"][0];
    assert_eq!(a["connectors"][0]["label"], "my label");
}

#[test]
fn what_a_map_has_no_place_for_is_counted() {
    let sandbox = Sandbox::new();
    sandbox.write("p.xml", fixture!("plugin-scope.freeplane"));
    for target in ["p.mm", "p.ergonotes"] {
        sandbox.expect(&format!("foldmap convert p.xml {target}"), 0, "2 foreign XML parts");
    }
}

#[test]
fn lengths_are_converted_and_written_with_units() {
    let sandbox = Sandbox::new();
    sandbox.write("p.xml", fixture!("lengths.freeplane"));
    sandbox.ok("foldmap convert p.xml p.mm && foldmap convert p.mm back.freeplane");
    let map = sandbox.read("p.mm");
    assert!(map.contains("<edge WIDTH=\"4\"/>") && map.contains("<font SIZE=\"12\"/>"), "{map}");
    let back = sandbox.read("back.freeplane");
    assert!(back.contains("stroke-width=\"4px\"") && back.contains("size=\"12pt\""), "{back}");
}

#[test]
fn a_file_that_the_release_wrote_opens_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("old.mm", fixture!("released.mm"));
    sandbox.write("old.freeplane", fixture!("released.freeplane"));
    let roots = |name| sandbox.json(&format!("foldmap cat {name} --json"))["roots"].take();
    assert_eq!(roots("old.freeplane"), roots("old.mm"));
    let ran = sandbox.feed("foldmap convert old.freeplane back.mm", "");
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    assert_eq!(sandbox.ok("foldmap diff old.mm back.mm"), "");
    let back = sandbox.read("back.mm");
    for kept in ["WIDTH=\"4\"", "SIZE=\"14\"", "\"top_or_left\"", "FreeNode", "v = d/t", "mcIa04"] {
        assert!(back.contains(kept), "{kept} is not in {back}");
    }
}

#[test]
fn a_trip_from_a_map_keeps_comments_in_their_places_and_the_types_of_values() {
    let map = r#"<!-- before -->
<map version="freeplane 1.9.13" project="7">
<!-- in the map -->
<attribute_registry>
<!-- in the registry -->
<attribute_name NAME="size">
<attribute_value TYPE="number" VALUE="3"/>
</attribute_name>
</attribute_registry>
<node TEXT="R" FOLDED="false">
<!-- above a -->
<node TEXT="a">
<!-- not -- XML -->
</node>
<!-- above b -->
<node TEXT="b"/>
</node>
<!-- below the root -->
</map>
<!-- after -->
"#;
    let sandbox = Sandbox::new();
    sandbox.write("m.mm", map);
    sandbox.ok("foldmap convert m.mm p.freeplanez && foldmap convert p.freeplanez back.mm");
    assert_eq!(sandbox.read("back.mm"), map);
}

#[test]
fn a_package_as_one_file_has_one_of_each_section() {
    let sections = |prefix: &str, font: &str| {
        format!(
            "<office:font-face-decls><{prefix}:font-face {prefix}:name=\"Serif\"/>\
             <{prefix}:font-face {prefix}:name=\"{font}\"/></office:font-face-decls>\
             <office:automatic-styles><{prefix}:style {prefix}:name=\"T1\"/></office:automatic-styles>"
        )
    };
    let sandbox = sandbox_with_package();
    let content = sandbox.read("p.freeplane.d/content.xml");
    let blank = "<office:automatic-styles>\n</office:automatic-styles>";
    sandbox.write("p.freeplane.d/content.xml", content.replace(blank, &sections("style", "Sans")));
    let styles = format!(
        "<office:document-styles {OFFICE} xmlns:s=\"{STYLE}\">{}<office:master-styles>\
         <s:master-page s:name=\"Page\" s:style-name=\"T1\"/></office:master-styles>\
         </office:document-styles>",
        sections("s", "Mono")
    );
    sandbox
        .write("p.freeplane.d/styles.xml", styles)
        .ok("foldmap convert p.freeplane.d p.freeplane");
    let single = sandbox.read("p.freeplane");
    for once in [
        "<office:automatic-styles",
        "<office:font-face-decls",
        "name=\"Serif\"",
        "name=\"Sans\"",
        &format!("<s:font-face s:name=\"Mono\" xmlns:s=\"{STYLE}\"/>"),
        ":name=\"T1\"",
        "s:name=\"T1-2\"",
        "s:style-name=\"T1-2\"",
    ] {
        assert_eq!(single.matches(once).count(), 1, "{once} in {single}");
    }
}

#[test]
fn check_warns_of_dates_that_are_none() {
    let meta = "<office:meta><dc:date>last spring</dc:date></office:meta><office:body>";
    let text = fixture!("lengths.freeplane").replace("<office:body>", meta);
    let sandbox = Sandbox::new();
    sandbox.write("p.xml", text.replace("2030-01-01", "2030-02-30"));
    sandbox.expect("foldmap check p.xml", 0, "dc:date \"last spring\" should be a date and time");
    sandbox.expect("foldmap check p.xml", 0, "node:reminder=\"2030-02-30T10:00:00\" should be");
    assert_eq!(sandbox.write("p.xml", fixture!("lengths.freeplane")).ok("foldmap check p.xml"), "");
}

#[test]
fn each_map_is_bound_by_its_own_registry() {
    let sandbox = Sandbox::new();
    sandbox.write("p.xml", fixture!("two-maps.freeplane"));
    sandbox.ok("foldmap set p.xml 2 --attr two=x && foldmap set p.xml 1 --attr one=x");
    sandbox.expect("foldmap set p.xml 2 --attr one=x", 2, "allows only the attributes two");
    sandbox.expect("foldmap convert p.xml p.mm", 0, "1 zoom or width setting was left out");
    sandbox.ok("foldmap set p.mm 1.1 --attr two=y && foldmap set p.mm 1.2 --attr one=y");
    assert_eq!(sandbox.read("p.mm").matches("zoom=\"1.5\"").count(), 1);
}

#[test]
fn a_zipped_document_is_the_entry_that_has_the_archive_s_name() {
    let other = fixture!("lengths.freeplane");
    let named = fixture!("plugin-content.freeplane");
    let sandbox = Sandbox::new();
    for name in ["plans.freeplane", "Plans.freeplane", "folder/plans.freeplane"] {
        let archive = zip(&[("a.freeplane", other), ("content.xml", other), (name, named)]);
        sandbox.write("plans.freeplane.zip", archive);
        assert_eq!(sandbox.ok("foldmap cat plans.freeplane.zip"), "Root\n  Sales\n", "{name}");
    }
    sandbox.expect("foldmap convert plans.freeplane.zip p.freeplane", 0, "2 embedded files");
    sandbox.ok("foldmap convert plans.freeplane.zip new.freeplane.jar");
    assert_eq!(sandbox.ok("foldmap cat new.freeplane.jar"), "Root\n  Sales\n");
}

#[test]
fn a_part_that_cannot_be_read_is_reported_and_never_dropped_unsaid() {
    let cut_short = format!("<office:document-meta {OFFICE}>\n<office:meta>words");
    let mismatched = format!("{cut_short}</office:document-meta>");
    for broken in [&cut_short, &mismatched, "words", ""] {
        let sandbox = sandbox_with_package();
        sandbox.write("p.freeplane.d/meta.xml", broken);
        for command in ["cat", "check"] {
            let script = format!("foldmap {command} p.freeplane.d");
            sandbox.expect(&script, 0, "the part meta.xml cannot be read (line ");
        }
        for target in ["p.freeplane", "p.mm", "p.ergonotes"] {
            sandbox.expect(
                &format!("foldmap convert p.freeplane.d {target}"),
                0,
                "1 unreadable part",
            );
        }
        sandbox.ok("foldmap check p.freeplane && foldmap set p.freeplane.d 1 --text New");
        sandbox.ok("foldmap convert p.freeplane.d p.freeplane.zip");
        sandbox.ok("foldmap convert p.freeplane.zip back.freeplane.d");
        assert_eq!(sandbox.read("p.freeplane.d/meta.xml"), broken);
        assert_eq!(sandbox.read("back.freeplane.d/Objects/meta.xml"), broken);
    }
}

#[test]
fn a_map_gets_each_connector_on_the_node_that_it_starts_at() {
    let sandbox = Sandbox::new();
    sandbox.write("p.xml", fixture!("connector-start.freeplane")).ok("foldmap convert p.xml p.mm");
    for name in ["p.xml", "p.mm"] {
        let root = sandbox.json(&format!("foldmap cat {name} --json"))["roots"][0].take();
        let labels = [&root, &root["children"][0], &root["children"][1]]
            .map(|node| node["connectors"][0]["label"].as_str());
        assert_eq!(labels, [None, Some("inroot"), Some("inmap")], "{name}");
    }
}
