//! Commands that leave a map as Freeplane's own would.

use super::*;
use crate::editor::Input;

const ALIAS: &str = include_str!("../../../../tests/fixtures/freeplane/clone-alias.mm");
const CLONES: &str = include_str!("../../../../tests/fixtures/freeplane/clone-connector.mm");
const COLOURS: &str = include_str!("../../../../tests/fixtures/freeplane/edge-colours.mm");
const FREE: &str = include_str!("../../../../tests/fixtures/freeplane/free-node.mm");
const LAST_FOLD: &str = include_str!("../../../../tests/fixtures/freeplane/last-fold.mm");
const LINKS: &str = include_str!("../../../../tests/fixtures/freeplane/links.mm");
const ONE_SIDED: &str = include_str!("../../../../tests/fixtures/freeplane/one-sided-root.mm");
const VALUES: &str = include_str!("../../../../tests/fixtures/freeplane/typed-attributes.mm");

struct Saved {
    about: &'static str,
    start: &'static str,
    keys: &'static str,
    has: &'static [&'static str],
    lacks: &'static [&'static str],
}

const SAVED: &[Saved] = &[
    Saved {
        about: "a new branch gets its neighbour's side and the next colour",
        start: COLOURS,
        keys: "jotwo<Esc>",
        has: &["COUNTER=\"3\"", "<edge COLOR=\"#00ff00\"/>"],
        lacks: &["top_or_left"],
    },
    Saved {
        about: "so does one that is pasted between two",
        start: COLOURS,
        keys: "j<Tab>x<Esc>dgjp",
        has: &["COUNTER=\"3\"", "<edge COLOR=\"#00ff00\"/>"],
        lacks: &["top_or_left"],
    },
    Saved {
        about: "a branch that is left empty takes no colour",
        start: COLOURS,
        keys: "jo<Esc>",
        has: &[COLOURS],
        lacks: &[],
    },
    Saved {
        about: "a demoted branch loses its colour",
        start: COLOURS,
        keys: "G>",
        has: &["COUNTER=\"2\"", "#ff0000"],
        lacks: &["#0000ff"],
    },
    Saved {
        about: "also by cut and paste",
        start: COLOURS,
        keys: "GdP",
        has: &["three", "#ff0000"],
        lacks: &["#0000ff"],
    },
    Saved {
        about: "a branch that moves among the others keeps it",
        start: COLOURS,
        keys: "GK",
        has: &["COUNTER=\"2\"", "#0000ff"],
        lacks: &[],
    },
    Saved {
        about: "reverting a demotion gives it back",
        start: COLOURS,
        keys: "G><:revert change>",
        has: &["COUNTER=\"2\"", "#0000ff"],
        lacks: &[],
    },
    Saved {
        about: "without automatic colours, a branch's colour is the user's",
        start: "<map><node><node/><node><edge COLOR='#0000ff'/></node></node></map>",
        keys: "G>",
        has: &["#0000ff"],
        lacks: &[],
    },
    Saved {
        about: "the map's own colours go round",
        start: "<map><node><hook NAME='AutomaticEdgeColor' COUNTER='3'/><hook NAME='MapStyle'>
            <properties edgeColorConfiguration='#808080ff,#111111ff,#222222ff'/></hook></node></map>",
        keys: "<Tab>a<Esc>",
        has: &["COUNTER='4'", "<edge COLOR=\"#222222\"/>"],
        lacks: &[],
    },
    Saved {
        about: "an indented free node becomes an ordinary one",
        start: FREE,
        keys: "G>",
        has: &["TEXT=\"free\""],
        lacks: &["FreeNode", "floating", "HGAP", "VSHIFT"],
    },
    Saved {
        about: "reverting that frees it again",
        start: FREE,
        keys: "G><:revert change>",
        has: &["FreeNode", "floating", "HGAP"],
        lacks: &[],
    },
    Saved {
        about: "the root states a fold once no other node does",
        start: LAST_FOLD,
        keys: "Gd",
        has: &["<node TEXT=\"r\" FOLDED=\"false\">"],
        lacks: &[],
    },
    Saved { about: "and not after an undo", start: LAST_FOLD, keys: "Gdu", has: &[LAST_FOLD], lacks: &[] },
    Saved {
        about: "nor in a map that never did",
        start: "R[a,b]",
        keys: "Gd",
        has: &[],
        lacks: &["FOLDED"],
    },
    Saved {
        about: "a fold in an encrypted branch does not count",
        start: LAST_FOLD,
        keys: "<:encrypt branch>DES<Enter>pw<Enter>pw<Enter>",
        has: &["FOLDED=\"false\"", "ENCRYPTED_CONTENT"],
        lacks: &["TEXT=\"b\""],
    },
    Saved {
        about: "a clone keeps the alias when the original goes",
        start: ALIAS,
        keys: "jyG<:paste as clone>gjd",
        has: &["ALIAS=\"rate\""],
        lacks: &["TREE_ID"],
    },
    Saved {
        about: "a repeated connector is labelled where the file has it",
        start: CLONES,
        keys: "Gk<:label connector>!<Enter>",
        has: &["DESTINATION=\"ID_4\" MIDDLE_LABEL=\"needs!\""],
        lacks: &["DESTINATION=\"ID_7\""],
    },
    Saved {
        about: "and removed there",
        start: CLONES,
        keys: "G<:remove connector>",
        has: &[],
        lacks: &["arrowlink"],
    },
    Saved {
        about: "a clone keeps the connector and the link when the original goes",
        start: CLONES,
        keys: "jd",
        has: &["DESTINATION=\"ID_7\" MIDDLE_LABEL=\"needs\"", "LINK=\"#ID_6\""],
        lacks: &["ID_3", "ID_4"],
    },
    Saved {
        about: "the connector is there once when the original comes back",
        start: CLONES,
        keys: "jdp",
        has: &["DESTINATION=\"ID_7\"", "ID_3"],
        lacks: &["DESTINATION=\"ID_4\""],
    },
    Saved {
        about: "a new branch of a one-sided root is on that side",
        start: ONE_SIDED,
        keys: "<Tab>c<Esc>g<Tab>d<Esc>",
        has: &["TEXT=\"d\""],
        lacks: &["top_or_left\"/>\n</node>", "top_or_left\"/>\n<node"],
    },
    Saved {
        about: "a renamed date is still one",
        start: VALUES,
        keys: "jajr!<Enter><Esc>",
        has: &["NAME=\"due!\" VALUE=\"2024-03-01\" OBJECT=\"org.freeplane.features.format.FormattedDate|2024-03-01T00:00+0000|yyyy-MM-dd\""],
        lacks: &[],
    },
];

#[test]
fn the_saved_map_means_the_same_to_freeplane() {
    for Saved { about, start, keys, has, lacks } in SAVED {
        let mut bench = Bench::new(start);
        let saved = String::from_utf8(bench.keys(keys).bytes()).unwrap();
        let said = bench.said();
        assert!(has.iter().all(|part| saved.contains(part)), "{about}: {said}");
        assert!(!lacks.iter().any(|part| saved.contains(part)), "{about}: {said}");
    }
}

#[test]
fn a_connector_inside_a_cloned_branch_is_on_both_copies() {
    Bench::new(CLONES).expect("*r[p[x{to:ID_4needs},y{@#ID_3}],p[x{to:ID_7needs},y{@#ID_3}]]", "");
}

#[test]
fn editing_shows_the_stored_text() {
    assert!(Bench::new(VALUES).keys("Gke").said().contains(": '007\n"));
}

#[test]
fn a_path_in_a_link_leads_to_its_node() {
    struct PathCase {
        path: &'static str,
        /// The text of the node, or else the message.
        outcome: &'static str,
    }
    for PathCase { path, outcome } in [
        PathCase { path: "~tgt", outcome: "target" },
        PathCase { path: ":~tgt", outcome: "target" },
        PathCase { path: "/'target'", outcome: "target" },
        PathCase { path: "'target'", outcome: "target" },
        PathCase { path: "../%22tar...%22", outcome: "target" },
        PathCase { path: "/~2", outcome: "src2" },
        PathCase { path: "/**/'src3'", outcome: "src3" },
        PathCase { path: "..'r'", outcome: "r" },
        PathCase { path: "/*", outcome: "4 nodes are at /*" },
        PathCase { path: "~none", outcome: "no node is at ~none" },
        PathCase { path: "'open", outcome: "'open is not a path" },
    ] {
        let mut bench = Bench::new(&LINKS.replace("~tgt", path));
        let editor = &bench.keys("j]").editor;
        let title = editor.document.title(editor.view.cursor.unwrap());
        assert_eq!(editor.message.as_ref().map_or(&title, |message| &message.text), outcome);
    }
}

#[test]
fn a_freeplane_link_opens_a_local_map() {
    let on_target = |bench: &Bench| bench.outline().ends_with("*target]");
    let mut beside = Bench::with(LINKS.as_bytes(), "links.mm", Config::default());
    assert!(on_target(beside.keys("jjj]")), "{}", beside.said());

    let path = beside.path.to_string_lossy().replace('\\', "/");
    for fragment in ["ID_9", "at(~tgt)"] {
        let link = format!("freeplane:/%20{path}#{fragment}");
        let mut other = Bench::new(&format!("<map><node LINK='{link}'/></map>"));
        assert!(on_target(other.keys("]")), "{}", other.said());
    }
}

#[test]
fn an_unknown_icon_is_added_with_a_warning() {
    Bench::new("R").keys("*zzqq<Enter>").expect("*R{(zzqq)}", "Freeplane has no icon zzqq");
}

#[test]
fn typed_html_is_stored_as_a_whole_page() {
    let rich =
        "<map><node><richcontent TYPE='NOTE'><html xmlns='u'>a</html></richcontent></node></map>";
    let mut bench = Bench::new(rich);
    bench.keys("<:edit html source><Ctrl-U>").input(Input::Paste("b<br>c".into()));
    bench.keys("<Esc>").expect("*{note:b\nc}", "<html><head></head><body>b<br/>c</body></html>");
}
