//! What `set`, `rm` and `convert` write, so that Freeplane means the same by it.

use crate::Sandbox;

const LAST_FOLD: &str = include_str!("../fixtures/freeplane/last-fold.mm");
const QUOTES: &str = include_str!("../fixtures/freeplane/quote-and-equals.md");
const VALUES: &str = include_str!("../fixtures/freeplane/typed-attributes.mm");
const MARKDOWN_NOTE: &str = include_str!("../fixtures/freeplane/markdown-note.mm");

#[test]
fn an_icon_gets_freeplanes_name_or_a_warning() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.feed("foldmap set a.mm 1 --icon Idea --icon 😀 --icon Bell", "").err, "");
    assert_eq!(sandbox.feed("foldmap set a.mm 1 --unset-icon BELL", "").err, "");
    let unknown = sandbox.feed("foldmap set a.mm 1 --icon lightbulb", "");
    assert_eq!(unknown.status, 0);
    assert!(unknown.err.contains("Freeplane has no icon lightbulb"), "{unknown:?}");
    let json = sandbox.ok("foldmap cat --json a.mm");
    assert!(json.contains(r#""icons":["idea","emoji-1F600","lightbulb"]"#), "{json}");
}

#[test]
fn a_date_stays_one_and_is_printed_as_it_is_stored() {
    let sandbox = Sandbox::new();
    sandbox.write("a.mm", VALUES).ok("foldmap set a.mm 1.1 --attr due=2024-03-02");
    assert!(sandbox.read("a.mm").contains("FormattedDate|2024-03-02T00:00"));
    let printed = sandbox.ok("foldmap cat a.mm");
    for stored in ["2024-03-01\n", "0.256\n", "'007\n", " Bob\n"] {
        assert!(printed.contains(stored), "{printed}");
    }
    assert!(!printed.contains("Name:"), "{printed}");
}

#[test]
fn removing_the_last_fold_leaves_the_map_unfolded() {
    let sandbox = Sandbox::new();
    sandbox.write("a.mm", LAST_FOLD).ok("foldmap rm a.mm 1.2");
    assert!(sandbox.read("a.mm").contains(r#"<node TEXT="r" FOLDED="false">"#));
}

#[test]
fn a_note_that_is_emptied_and_written_again_is_still_markdown() {
    let sandbox = Sandbox::new();
    sandbox.write("a.mm", MARKDOWN_NOTE).ok("foldmap set a.mm 1.1 --note ''");
    sandbox.ok("foldmap set a.mm 1.1 --note '# new'");
    let saved = sandbox.read("a.mm");
    assert!(saved.contains("CONTENT-TYPE=\"plain/markdown\">\n<text># new</text>"), "{saved}");
}

#[test]
fn imported_quotes_and_equals_signs_are_text() {
    let sandbox = Sandbox::new();
    sandbox.write("q.md", QUOTES).ok("foldmap convert q.md q.mm");
    let saved = sandbox.read("q.mm");
    for text in ["= total of all", "'quoted' word"] {
        let tag = saved.lines().find(|line| line.contains(text)).unwrap();
        assert!(tag.contains(r#"FORMAT="NO_FORMAT""#), "{saved}");
    }
}
