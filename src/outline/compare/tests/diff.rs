//! What a diff reports, as lines and as JSON.

use crate::outline::compare::diff::{Options, diff, lines};
use crate::outline::find::tests::notation::{document, package};
use crate::outline::model::document::Document;
use crate::outline::model::package::PackageEntry;
use serde_json::json;
use std::sync::Arc;

struct Case {
    name: &'static str,
    old: &'static str,
    new: &'static str,
    lines: &'static [&'static str],
}

const CASES: &[Case] = &[
    Case { name: "no change", old: "R[a,b]", new: "R[a,b]", lines: &[] },
    Case {
        name: "every node of a branch is listed, and removals come last",
        old: "R[a[a1],b]",
        new: "R[b,c[c1]]",
        lines: &["added     /R/c", "added     /R/c/c1", "removed   /R/a", "removed   /R/a/a1"],
    },
    Case {
        name: "text changes word by word",
        old: "R[a=ask sales today]",
        new: "R[a=ask finance today]",
        lines: &["changed   /R/ask finance today", "    text: ask [-sales-]{+finance+} today"],
    },
    Case {
        name: "a move names the old path and any edit, but not the children",
        old: "R[a[a1],b]",
        new: "R[b[a=A[a1]]]",
        lines: &["moved     /R/b/A", "    from: /R/a", "    text: [-a-]{+A+}"],
    },
    Case { name: "a new order", old: "R[a,b,c]", new: "R[c,a,b]", lines: &["reordered /R/c"] },
    Case {
        name: "an added node shows what its path does not",
        old: "R",
        new: "<map><node ID='R' TEXT='R'><node TEXT='one&#xa;two' LINK='x'/></node></map>",
        lines: &["added     /R/one", "    text: {+one", "      two+}", "    link: {+x+}"],
    },
    Case {
        name: "each field has a line",
        old: "R",
        new: "<map><node ID='R' TEXT='R' TAGS='t' COLOR='#ff0000'><icon BUILTIN='idea'/>\
              <attribute NAME='k' VALUE='v'/><arrowlink DESTINATION='R' MIDDLE_LABEL='self'/>\
              <hook NAME='ExternalObject' URI='a.png'/></node></map>",
        lines: &[
            "changed   /R",
            "    attributes: {+k=v+}",
            "    icons: {+idea+}",
            "    tags: {+t+}",
            "    connectors: {+R self+}",
            "    image: {+a.png+}",
            "    formatting: {+colour:#ff0000+}",
        ],
    },
    Case {
        name: "another spelling of the same markup is no change",
        old: "<map><node ID='R' TEXT='A' X='1'/></map>",
        new: "<map>\n<node X=\"1\" TEXT=\"&#x41;\" ID=\"R\">\n</node>\n</map>",
        lines: &[],
    },
    Case {
        name: "unknown markup, of the file and of a node",
        old: "<map x='1'><node ID='R' TEXT='R'/></map>",
        new: "<map x='2'><node ID='R' TEXT='R' Y='3'/></map>",
        lines: &[
            "changed   /",
            "    other markup: [-x=\"1\"-]{+x=\"2\"+}",
            "changed   /R",
            "    other markup: {+Y=\"3\"+}",
        ],
    },
    Case {
        name: "an edit to a clone shows in each copy",
        old: "<map><node TEXT='R'><node ID='a' TEXT='x'/><node ID='b' TREE_ID='a'/></node></map>",
        new: "<map><node TEXT='R'><node ID='a' TEXT='y'/><node ID='b' TREE_ID='a'/></node></map>",
        lines: &[
            "changed   /R/y",
            "    text: [-x-]{+y+}",
            "changed   /R/y",
            "    text: [-x-]{+y+}",
        ],
    },
];

fn printed(old: &Document, new: &Document, options: Options) -> Vec<String> {
    lines(&diff(old, new, options)).map(|line| line.text()).collect()
}

#[test]
fn each_change_is_told_in_a_user_s_terms() {
    for case in CASES {
        let lines = printed(&document(case.old), &document(case.new), Options::default());
        assert_eq!(lines, case.lines, "{}", case.name);
    }
}

#[test]
fn folds_and_times_are_reported_only_on_request() {
    let map = |attributes| {
        document(&format!(
            "<map><node TEXT='R'><node TEXT='a' {attributes}><node/></node></node></map>"
        ))
    };
    let old = map("");
    let new = map("FOLDED='true' MODIFIED='1000'");
    assert_eq!(printed(&old, &new, Options::default()), [""; 0]);
    assert_eq!(
        printed(&old, &new, Options { folds: true, times: false }),
        ["changed   /R/a", "    fold: [-unfolded-]{+folded+}"]
    );
    assert_eq!(
        printed(&old, &new, Options { folds: false, times: true }),
        ["changed   /R/a", "    modified: {+1970-01-01T00:00:01Z+}"]
    );
}

#[test]
fn a_package_s_other_files_are_compared() {
    let logo = |bytes: &[u8]| PackageEntry { name: "logo.png".into(), bytes: bytes.into() };
    let with_logo = |bytes: &[u8]| package("R", Arc::new(vec![logo(bytes)]));
    assert_eq!(
        printed(&with_logo(b"12"), &with_logo(b"123"), Options::default()),
        ["changed   /", "    package entries: logo.png [-(2-]{+(3+} bytes)"]
    );
}

#[test]
fn the_json_keeps_its_keys() {
    let differences = diff(&document("R[a,b,c]"), &document("R[b[a=A]]"), Options::default());
    let expected = json!([
        {"kind": "moved", "node": "1.1.1", "id": "a", "path": "/R/b/A", "from": "/R/a",
         "fields": [{"field": "text", "old": "a", "new": "A"}]},
        {"kind": "removed", "node": "1.3", "id": "c", "path": "/R/c", "from": null,
         "fields": [{"field": "text", "old": "c", "new": ""}]},
    ]);
    assert_eq!(serde_json::to_value(differences).unwrap(), expected);
}
