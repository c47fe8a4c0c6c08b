//! What version 0.1.0 stored must open whole in every later one.
//!
//! The binary of commit 797b22c wrote the files in `fixtures/0.1.0`, working in `/tmp/maps`. Only
//! `plans.mm` is an input. They must never be written again by a later version.

use crate::Sandbox;
use crate::pty::Terminal;
use std::fs;
use std::path::Path;
use xxhash_rust::xxh3::xxh3_64;

const RELEASED_PATH: &str = "/tmp/maps/plans.mm";
const RECOVERY_NAME_END: &str = "1157c72e-2e54303be15ada36.recovery";

fn fixture(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/0.1.0").join(name)).unwrap()
}

fn fixture_text(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

/// With the named fixture, and the folders that 0.1.0 kept its own files in.
fn sandbox_with(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(name, fixture(name));
    sandbox.ok("mkdir -p .config/foldmap .local/state/foldmap/recovery");
    sandbox
}

fn real_path(sandbox: &Sandbox, name: &str) -> String {
    sandbox.path(name).canonicalize().unwrap().display().to_string()
}

/// 0.1.0 began the name with a hash of the map's path.
fn recovery_name(map_path: &str) -> String {
    format!("{:016x}-{RECOVERY_NAME_END}", xxh3_64(map_path.as_bytes()))
}

#[test]
fn the_editor_recovers_an_edit_and_a_note_that_was_being_typed() {
    let sandbox = sandbox_with("plans.mm");
    let name = recovery_name(&real_path(&sandbox, "plans.mm"));
    let work = fixture(&recovery_name(RELEASED_PATH));
    sandbox.write(&format!(".local/state/foldmap/recovery/{name}"), work);

    let mut terminal = Terminal::start(&sandbox, "exec foldmap plans.mm");
    terminal.step("", "recover? y/n");
    assert!(!terminal.screen().contents().contains("changed"));
    terminal.step("y", "Oil the hinges").step("s", "saved plans.mm");
    assert_eq!(
        sandbox.ok("foldmap cat plans.mm --notes"),
        "Garden\n  Beds\n    Beans\n    Leeks and onions\n  Shed\n    | Oil the hinges\n    Roof\n  Pond\n"
    );
}

#[test]
fn the_editor_goes_back_to_the_cursors_place() {
    let sandbox = sandbox_with("plans.mm");
    let places =
        fixture_text("places.json").replace(RELEASED_PATH, &real_path(&sandbox, "plans.mm"));
    sandbox.write(".local/state/foldmap/places.json", places);
    Terminal::start(&sandbox, "exec foldmap plans.mm").step("", "4/7");
}

#[test]
fn the_editor_takes_the_config_with_every_key_bound() {
    let sandbox = sandbox_with("plans.mm");
    let config = fixture_text("config.toml").replace("\n# \"", "\n\"");
    // This comment happens to start with a quote.
    let config = config.replace("\n\"unicode\" draws", "\n# draws");
    let config = config.replace("\"j\" = \"move_down\"", "\"j\" = \"go_to_last\"");
    sandbox.write(".config/foldmap/config.toml", config);
    Terminal::start(&sandbox, "exec foldmap plans.mm").step("", "1/7").step("j", "7/7");
}

#[test]
fn every_key_keeps_its_command_and_every_command_its_name() {
    let released = fixture_text("config.toml");
    let present = Sandbox::new().ok("foldmap config");
    let is_binding = |line: &&str| line.starts_with("# \"") && line.contains("\" = \"");
    let bindings: Vec<_> = released.lines().filter(is_binding).collect();
    assert!(bindings.len() > 50);
    for binding in bindings {
        assert!(present.lines().any(|line| line == binding), "{binding}");
    }
    let names: Vec<_> = released
        .lines()
        .filter_map(|line| line.strip_prefix("#   ")?.split_whitespace().next())
        .collect();
    assert!(names.len() > 20);
    for name in names {
        let is_listed = present.contains(&format!("#   {name} "));
        assert!(is_listed || present.contains(&format!("= \"{name}\"")), "{name}");
    }
}

/// The markers are of a text changed twice, an edit against a removal, and a node moved twice.
#[test]
fn the_editor_settles_each_kind_of_conflict() {
    let ours = "Garden\n  Beds\n    Broad beans\n  Pond\n    Leeks\n";
    let theirs =
        "Garden\n  Beds\n    Runner beans\n  Shed\n    Roof\n      | It leaks\n  Pond\n  Leeks\n";
    for (side, expected) in [("ours", ours), ("theirs", theirs)] {
        let sandbox = sandbox_with("conflicts.mm");
        let mut terminal = Terminal::start(&sandbox, "exec foldmap conflicts.mm");
        terminal.step("", "CONFLICT");
        terminal
            .step(&format!("!:keep {side}\r").repeat(3), "unsaved")
            .step("s", "saved conflicts");
        assert_eq!(sandbox.ok("foldmap cat conflicts.mm --notes"), expected);
    }
}

#[test]
fn a_package_reads_as_it_did_and_keeps_its_picture_through_an_edit() {
    let sandbox = sandbox_with("features.freeplanez");
    let released: serde_json::Value = serde_json::from_slice(&fixture("features.json")).unwrap();
    assert_eq!(sandbox.json("foldmap cat features.freeplanez --json"), released);

    let picture = || {
        let file = fs::File::open(sandbox.path("features.freeplanez")).unwrap();
        zip::ZipArchive::new(file).unwrap().by_name("Pictures/dot.png").unwrap().crc32()
    };
    let before = picture();
    sandbox.ok("foldmap set features.freeplanez 1 --text Globe");
    assert!(sandbox.ok("foldmap cat features.freeplanez").starts_with("Globe\n  Launch\n"));
    assert_eq!(picture(), before);
}
