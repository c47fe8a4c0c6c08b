//! Typed words stay words, whatever the keyboard's habits and however the link cuts the bytes.

use crate::pty::{Terminal, eventually};
use crate::{SMALL, Sandbox};
use std::thread::sleep;
use std::time::Duration;

/// Longer than any pause that the editor waits for.
const PAUSE: Duration = Duration::from_millis(900);
const EDITING: &str = "Enter keep";
const NOT_EDITING: &str = "e edit";

/// An editor with the text of "Launch", which has two children, open.
fn typing(sandbox: &Sandbox) -> Terminal {
    let mut terminal = Terminal::start(sandbox, "exec foldmap a.mm");
    terminal.step("", "Research").step("je", EDITING);
    terminal
}

/// Saves, and returns the outline on one line.
fn saved(sandbox: &Sandbox, terminal: &mut Terminal) -> String {
    terminal.step("\x13", "saved a.mm");
    sandbox.ok("foldmap cat a.mm").lines().map(str::trim).collect::<Vec<_>>().join(", ")
}

#[test]
fn alt_works_by_word() {
    for (keys, text) in [
        (" day one\x1bb\x1bdtwo", "Launch day two"),
        (" day\x01\x1b[3;3~Big", "Big day"),
        (" day\x01\x1b\x1b[3~Big", "Big day"),
        ("\x1bbdo ", "do Launch"),
        ("\x01\x1bf day\x1b\x7fweek", "Launch week"),
        ("\x1b\x1b[Ddo ", "do Launch"),
        ("es\x08d", "Launched"),
    ] {
        let sandbox = Sandbox::new();
        let outline = saved(&sandbox, typing(&sandbox).step(keys, text));
        assert_eq!(outline, format!("Atlas, {text}, Pricing, Venue, Research"));
    }
}

#[test]
fn a_paste_in_one_packet_with_esc_makes_a_node() {
    let sandbox = Sandbox::new();
    let outline =
        saved(&sandbox, typing(&sandbox).step("\x1b\x1b[200~ds\x1b[201~", "pasted 1 node"));
    assert_eq!(outline, "Atlas, Launch, Pricing, Venue, ds, Research");
}

#[test]
fn a_sequence_cut_after_its_esc_leaves_the_field_open() {
    for (tail, text) in [("[200~ds\x1b[201~", "Launch!ds"), ("[Dds", "Launchds!")] {
        let sandbox = Sandbox::new();
        let mut terminal = typing(&sandbox);
        terminal.step("!\x1b", NOT_EDITING).step(tail, text);
        assert_eq!(
            saved(&sandbox, &mut terminal),
            format!("Atlas, {text}, Pricing, Venue, Research")
        );
    }
}

#[test]
fn esc_and_o_together_start_a_node() {
    for (first, awaited, second) in
        [("!\x1bO", "unsaved", "Buy seeds"), ("!", "Launch!", "\x1bOBuy seeds")]
    {
        let sandbox = Sandbox::new();
        let mut terminal = typing(&sandbox);
        terminal.step(first, awaited).step(second, "Buy seeds");
        assert_eq!(
            saved(&sandbox, &mut terminal),
            "Atlas, Buy seeds, Launch!, Pricing, Venue, Research"
        );
    }
}

#[test]
fn no_key_after_esc_vanishes() {
    let sandbox = Sandbox::new();
    let mut terminal = typing(&sandbox);
    terminal.step("\rve", "1 marked").step("\x1b\x1b", NOT_EDITING);
    eventually(|| !terminal.screen().contents().contains("marked"), || "still marked".into());
    terminal.step("Ge", EDITING).step("\x1b[j", "3/5");
}

#[test]
fn a_long_paste_without_brackets_is_read_to_its_end() {
    let words = "dig deep ".repeat(3000) + "end";
    let sandbox = Sandbox::new();
    typing(&sandbox).step(&format!("{words}\x13"), "saved a.mm");
    assert!(sandbox.read("a.mm").contains(&format!("\"Launch{words}\"")));
}

#[test]
fn what_came_before_a_hang_up_is_recovered() {
    let words = "dig deep ".repeat(300) + "end";
    for start in ["", "\x1b[200~"] {
        let sandbox = Sandbox::new();
        let mut terminal = typing(&sandbox);
        // Stopped, it cannot read a byte before the signal is there.
        terminal.signal("STOP").step(&format!("{start}{words}"), "");
        sleep(Duration::from_millis(100));
        assert_eq!(terminal.signal("HUP").signal("CONT").status(), 2);
        sandbox.expect("grep -rl 'deep end' .local", 0, ".recovery");
    }
}

#[test]
fn undo_brings_back_what_ctrl_c_discarded() {
    let sandbox = Sandbox::new();
    let mut terminal = typing(&sandbox);
    terminal.step(" day\x03", "u brings it back").step("u", "Launch day");
    assert_eq!(saved(&sandbox, &mut terminal), "Atlas, Launch day, Pricing, Venue, Research");
}

#[test]
fn words_do_not_answer_the_question_of_a_live_conflict() {
    let sandbox = Sandbox::new();
    let mut terminal = typing(&sandbox);
    terminal.step(" day\r", "unsaved");
    sandbox.ok("foldmap set a.mm 1.1 --text Theirs");
    terminal.step("", "conflict with yours");
    sleep(PAUSE);
    terminal.step("onew door\r", "keys are ignored");
    assert_eq!(sandbox.read("a.mm"), SMALL.replace("Launch", "Theirs"));
    sleep(PAUSE);
    terminal.step("y", "saved a.mm");
}

#[test]
fn the_wait_after_esc_is_set_in_the_config() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir -p .config/foldmap; echo escape_wait = 60000 > .config/foldmap/config.toml");
    let mut terminal = typing(&sandbox);
    terminal.step("\x1b", EDITING);
    sleep(PAUSE);
    terminal.step("bdo ", "do Launch");
}

#[test]
fn the_kitty_protocol_is_asked_for_and_put_back() {
    let sandbox = Sandbox::new();
    let mut terminal = typing(&sandbox);
    assert!(terminal.received().contains("\x1b[>5u") && !terminal.received().contains("\x1b[<u"));
    // Alt-b, words, Esc, `d` and Ctrl-S: with this protocol, Esc and `d` together are not Alt-d.
    terminal.step("\x1b[98;3udo \x1b[27ud\x1b[115;5uq", "");
    assert_eq!(terminal.status(), 0);
    eventually(|| terminal.received().contains("\x1b[<u"), || "it was left on".into());
    assert_eq!(sandbox.ok("foldmap cat a.mm"), "Atlas\n  Research\n");
}

#[test]
fn a_dumb_terminal_is_refused() {
    let mut terminal = Terminal::start(&Sandbox::new(), "TERM=dumb exec foldmap a.mm");
    assert_eq!(terminal.step("", "TERM is dumb").status(), 2);
}
