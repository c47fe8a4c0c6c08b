//! `cat`, `set`, `add`, `rm`, `grep` and the generated texts.

use crate::{FEATURES, SMALL, Sandbox};
use serde_json::json;

#[test]
fn cat_prints_a_tree_or_json() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("foldmap a.mm"), "Atlas\n  Launch\n    Pricing\n    Venue\n  Research\n");
    assert_eq!(sandbox.ok("foldmap cat - --depth 1 < a.mm"), "Atlas\n  Launch\n  Research\n");
    for node in ["1.1.2", "'#ID_4'", "/Atlas/Launch/Venue"] {
        assert_eq!(sandbox.ok(&format!("foldmap cat a.mm {node}")), "Venue\n");
    }
    let node = &sandbox.write("f.mm", FEATURES).json("foldmap cat f.mm '#ID_3' --json")["roots"][0];
    let expected = json!({"id": "ID_3", "text": "Pricing page", "details": null, "link": "https://example.org/pricing", "folded": false,
        "encrypted": false, "icons": ["idea"], "attributes": [{"name": "owner", "value": "sales"}, {"name": "tiers", "value": "3"}], "children": []});
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&node[key], value, "{key}");
    }
    assert!(node["note"].as_str().unwrap().starts_with("Three tiers\nAsk finance"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.mm",
        format!("<map><node TEXT='r'>{}</node></map>", "<node TEXT='some words'/>".repeat(30_000)),
    );
    assert_eq!(sandbox.feed("(foldmap cat a.mm; echo $? >&2) | head -1", "").err, "0\n");
}

#[test]
fn set_changes_only_what_it_is_told_to() {
    const VENUE: &str = "<node TEXT=\"Venue\" ID=\"ID_4\"/>";
    for (options, expected) in [
        ("--text '-a <b>'", "<node TEXT=\"-a &lt;b&gt;\" ID=\"ID_4\"/>"),
        ("--link u --text Venue", "<node TEXT=\"Venue\" ID=\"ID_4\" LINK=\"u\"/>"),
        (
            "--attr a=1 --attr a=b=c",
            "<node TEXT=\"Venue\" ID=\"ID_4\">\n<attribute NAME=\"a\" VALUE=\"b=c\"/>\n</node>",
        ),
        (
            "--icon idea --icon idea",
            "<node TEXT=\"Venue\" ID=\"ID_4\">\n<icon BUILTIN=\"idea\"/>\n</node>",
        ),
        (
            "--icon i --attr a=1 --note n --fold; foldmap set a.mm 1.1.2 --unset-icon i --unset-attr a --note '' --unfold",
            VENUE,
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!("foldmap set a.mm 1.1.2 {options}"));
        assert_eq!(sandbox.read("a.mm"), SMALL.replace(VENUE, expected), "{options}");
    }
    Sandbox::new().expect("foldmap set a.mm 1", 2, "required").expect(
        "foldmap set a.mm 1.9 --fold",
        2,
        "a.mm: no node 1.9",
    );
}

#[test]
fn add_and_rm() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.feed("foldmap add a.mm /Atlas/Launch Venue --note -", "two\nlines\n").out,
        "1.1.3\n"
    );
    sandbox.expect(
        "foldmap rm a.mm /Atlas/Launch/Venue",
        2,
        "could be any of:\n  1.1.2  /Atlas/Launch/Venue\n  1.1.3",
    );
    assert_eq!(sandbox.feed("foldmap add a.mm 1.2 -", "a\n\tb\nc\n").out, "1.2.1\n1.2.2\n");
    sandbox.ok("foldmap rm a.mm 1.1.2; foldmap rm a.mm 1.1.1");
    assert_eq!(
        sandbox.ok("foldmap cat a.mm --notes"),
        "Atlas\n  Launch\n    Venue\n      | two\n      | lines\n  Research\n    a\n      b\n    c\n"
    );
    sandbox.expect("foldmap rm a.mm 1", 2, "one root").expect(
        ": > e.ergonotes; foldmap add e.ergonotes / second",
        0,
        "2",
    );
}

#[test]
fn grep_searches_files_and_folders() {
    let sandbox = Sandbox::new();
    sandbox.write("f.mm", FEATURES).write("code.mm", "// venue");
    assert_eq!(
        sandbox.ok("foldmap grep venue ."),
        "./a.mm:1.1.2:/Atlas/Launch/Venue\n./f.mm:1.1.2:/Atlas/Launch/Book the venue\n"
    );
    assert_eq!(sandbox.json("foldmap grep 'owner=sales finance' f.mm --json")[0]["id"], "ID_3");
    sandbox
        .expect("foldmap grep -E '^V.n' a.mm", 0, "Venue")
        .expect("foldmap grep nowhere a.mm --json", 1, "[]")
        .expect("foldmap grep a code.mm", 2, "code.mm");
}

#[test]
fn a_password_file_opens_locked_branches() {
    let sandbox = Sandbox::new();
    sandbox.write("f.mm", FEATURES).write("key", "other\r\nsecret \r\n").write("bad", "guess\n");
    sandbox.expect("foldmap add f.mm /Atlas/Accounts hush", 2, "locked").expect(
        "foldmap cat f.mm --password-file bad",
        2,
        "wrong password",
    );
    sandbox.ok("foldmap add f.mm /Atlas/Accounts hush --password-file key");
    sandbox.expect("foldmap grep hush f.mm --password-file key", 0, "/Atlas/Accounts/hush").expect(
        "grep -r hush .",
        1,
        "",
    );
}

#[test]
fn help_completions_man_page_and_config() {
    let sandbox = Sandbox::new();
    sandbox.expect("foldmap --help", 0, "Examples:").expect(
        "foldmap completions zsh",
        0,
        "--unset-attr",
    );
    sandbox.expect("foldmap man", 0, "FOLDMAP MERGE").expect("foldmap config", 0, "autosave = 0");
}

#[test]
fn add_reports_what_its_input_loses() {
    let ran = Sandbox::new().feed("foldmap add a.mm 1", "- a\n\n[u]: http://unused.example\n");
    assert!(ran.err.contains("1 unused link definition was left out"), "{}", ran.err);
}
