//! What `check` warns of, and where.

use super::notation::document;
use crate::outline::find::check::find_warnings;

struct Case {
    name: &'static str,
    /// Each on a line of its own, from line 2.
    nodes: &'static [&'static str],
    warnings: &'static [&'static str],
}

const CASES: &[Case] = &[
    Case {
        name: "links may point forwards, to the top or along a path",
        nodes: &[
            "<node LINK='#b'/>",
            "<node ID='b' LINK='#'/>",
            "<node LINK='#at(:~)'/>",
            "<node TREE_ID='b'/>",
        ],
        warnings: &[],
    },
    Case {
        name: "each later use of an ID",
        nodes: &["<node ID='a'/>", "<node ID='a'/>", "<node ID='a'/>"],
        warnings: &["3: repeated ID a", "4: repeated ID a"],
    },
    Case {
        name: "a clone before its original",
        nodes: &["<node TREE_ID='a'/>", "<node ID='a'/>"],
        warnings: &["2: clone of a, which is not an earlier node"],
    },
    Case {
        name: "warnings of different kinds come in the order of the file",
        nodes: &[
            "<node ID='a' LINK='#x'/>",
            "<node ID='a'/>",
            "<node><arrowlink DESTINATION='y'/></node>",
        ],
        warnings: &["2: dangling link to x", "3: repeated ID a", "4: dangling connector to y"],
    },
    Case {
        name: "two roots",
        nodes: &["</node>", "<node>"],
        warnings: &["3: a second root, which Freeplane drops"],
    },
];

#[test]
fn each_oddity_is_reported_on_its_line() {
    for case in CASES {
        let document = document(&format!("<map><node>\n{}\n</node></map>", case.nodes.join("\n")));
        let warnings: Vec<_> = find_warnings(&document)
            .iter()
            .map(|warning| format!("{}: {}", warning.position.line, warning.oddity))
            .collect();
        assert_eq!(warnings, case.warnings, "{}", case.name);
    }
}
