//! Clicks, drags and the wheel, aimed at words on the screen.

use super::rig::{FEATURES, Rig};
use crate::text;
use crate::tui::mouse::{Action, Mouse, Pointer};
use ratatui::layout::Position;
use std::time::{Duration, Instant};

struct Hand {
    rig: Rig,
    pointer: Pointer,
    now: Instant,
}

impl Hand {
    fn on(rig: Rig) -> Self {
        Self { rig, pointer: Pointer::default(), now: Instant::now() }
    }

    /// Below the header, and above the footer.
    fn position_of(&self, words: &str) -> Position {
        let screen = self.rig.text();
        for (y, row) in (0..).zip(screen.lines()).skip(1) {
            if let Some(start) = row.find(words) {
                return Position::new(text::width(&row[..start]) as u16, y);
            }
        }
        panic!("{words:?} is not on the screen:\n{screen}");
    }

    fn send(&mut self, actions: &[Action], words: &str) -> &mut Self {
        let at = self.position_of(words);
        self.now += Duration::from_secs(1);
        for &action in actions {
            let editor = &mut self.rig.bench.editor;
            let drawn = self.rig.screen.lay_out_in(self.rig.size, editor);
            self.pointer.handle(editor, drawn, Mouse { action, at }, self.now);
        }
        self.rig.draw();
        self
    }

    fn click(&mut self, words: &str) -> &mut Self {
        self.send(&[Action::Press, Action::Release], words)
    }

    fn double_click(&mut self, words: &str) -> &mut Self {
        self.send(&[Action::Press, Action::Release, Action::Press, Action::Release], words)
    }

    fn drag(&mut self, from: &str, to: &str) -> &mut Self {
        self.send(&[Action::Press], from).send(&[Action::Drag, Action::Release], to)
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        self.rig.keys(keys);
        self
    }

    #[track_caller]
    fn expect(&mut self, outline: &str) -> &mut Self {
        self.rig.bench.expect(outline, "");
        self
    }
}

fn hand() -> Hand {
    Hand::on(Rig::new("R[alpha[one,two],beta,gamma,delta]", 90, 12))
}

#[test]
fn the_mouse_selects_folds_and_scrolls() {
    let mut hand = hand();
    hand.click("beta").expect("R[alpha[one,two],*beta,gamma,delta]");
    hand.click("▾ alpha").expect("R[*alpha+,beta,gamma,delta]");
    hand.send(&[Action::WheelDown], "beta").expect("R[alpha+,beta,gamma,*delta]");
    hand.keys("m").click("alpha").click("alpha").expect("R[*alpha[one,two],beta,gamma,delta]");
}

#[test]
fn the_wheel_scrolls_the_pane_under_it() {
    let mut hand = Hand::on(Rig::new(FEATURES, 130, 8));
    let shown = hand.keys("jj").send(&[Action::WheelDown], "Three").rig.text();
    assert!(!shown.contains("Three") && shown.contains("Ask finance"), "{shown}");
}

#[test]
fn a_double_click_edits_and_leaves_the_fold_alone() {
    let mut hand = hand();
    hand.double_click("alpha").keys("!<Esc>").expect("R[*alpha![one,two],beta,gamma,delta]");
    hand.double_click("alpha").keys("?<Esc>").expect("R[*alpha!?[one,two],beta,gamma,delta]");
}

#[test]
fn in_a_field_the_mouse_places_the_cursor_and_selects() {
    let mut hand = Hand::on(Rig::new("R", 90, 12));
    hand.keys("ired 日本 green<Enter>blue sky").click("green").keys("!");
    hand.double_click("sky").keys("sea").drag("ed", "本").keys("-<Esc>");
    hand.expect("*R{note:r-本 !green\nblue sea}");
}

#[test]
fn a_click_in_write_mode_goes_on_writing_there() {
    hand().keys("w!").click("beta").keys("d<Esc>").expect("R![alpha[one,two],*betad,gamma,delta]");
}

#[test]
fn a_drag_moves_a_branch_under_the_text_or_beside_the_bullet() {
    hand().drag("alpha", "gamma").expect("R[beta,gamma[*alpha[one,two]],delta]");
    hand().drag("▾ alpha", "• gamma").expect("R[beta,gamma,*alpha[one,two],delta]");
    hand().drag("delta", "• two").expect("R[alpha[one,*delta,two],beta,gamma]");
    hand().drag("alpha", "one").expect("R[*alpha[one,two],beta,gamma,delta]");
    hand().keys("m").drag("beta", "mma").expect("R[alpha[one,two],gamma[*beta],delta]");
    hand().keys("m").drag("beta", "gamma").expect("R[alpha[one,two],gamma,*beta,delta]");
}

#[test]
fn a_drag_shows_where_it_will_land_and_a_key_calls_it_off() {
    let mut hand = hand();
    let shown = hand.send(&[Action::Press], "beta").send(&[Action::Drag], "delta").rig.text();
    assert!(shown.contains("↳  • delta") && shown.contains("move it under delta"), "{shown}");
    hand.keys("<Esc>").send(&[Action::Release], "delta");
    hand.expect("R[alpha[one,two],*beta,gamma,delta]");
}
