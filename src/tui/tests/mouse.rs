//! Clicks and the wheel, aimed at words on the screen.

use super::rig::{FEATURES, Rig};
use crate::text;
use crate::tui::mouse::{self, Action};
use ratatui::layout::Position;

impl Rig {
    fn position_of(&self, words: &str) -> Position {
        for (y, row) in (0..).zip(self.text().lines()) {
            if let Some(start) = row.find(words) {
                return Position::new(text::width(&row[..start]) as u16, y);
            }
        }
        panic!("{words:?} is not on the screen:\n{}", self.text());
    }

    fn mouse(&mut self, action: Action, words: &str) -> &mut Self {
        let at = self.position_of(words);
        let target = self.screen.lay_out_in(self.size, &mut self.bench.editor).target(at);
        mouse::handle(&mut self.bench.editor, action, target);
        self.draw()
    }
}

#[test]
fn the_mouse_selects_folds_and_scrolls() {
    let mut rig = Rig::new("R[alpha[one,two],beta,gamma,delta]", 90, 12);
    rig.mouse(Action::Click, "beta").bench.expect("R[alpha[one,two],*beta,gamma,delta]", "");
    rig.mouse(Action::Click, "▾ alpha").bench.expect("R[*alpha+,beta,gamma,delta]", "");
    rig.mouse(Action::WheelDown, "beta").bench.expect("R[alpha+,beta,gamma,*delta]", "");
    rig.keys("m").mouse(Action::Click, "alpha").mouse(Action::Click, "alpha");
    rig.bench.expect("R[*alpha[one,two],beta,gamma,delta]", "");
}

#[test]
fn the_wheel_scrolls_the_pane_under_it() {
    let shown = Rig::new(FEATURES, 90, 8).keys("jj").mouse(Action::WheelDown, "Three").text();
    assert!(shown.lines().nth(1).unwrap().contains("Ask finance"), "{shown}");
}
