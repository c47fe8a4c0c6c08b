//! Clicks and the wheel.

use super::widgets::Target;
use crate::editor::{Code, Editor, Key, Mode};
use crossterm::event::{MouseButton, MouseEventKind};

const WHEEL: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Click,
    WheelUp,
    WheelDown,
}

impl Action {
    pub fn of(kind: MouseEventKind) -> Option<Self> {
        match kind {
            MouseEventKind::Down(MouseButton::Left) => Some(Self::Click),
            MouseEventKind::ScrollUp => Some(Self::WheelUp),
            MouseEventKind::ScrollDown => Some(Self::WheelDown),
            _ => None,
        }
    }
}

pub fn handle(editor: &mut Editor, action: Action, target: Option<Target>) {
    match action {
        Action::Click => click(editor, target),
        Action::WheelDown => wheel(editor, target, true),
        Action::WheelUp => wheel(editor, target, false),
    }
}

fn click(editor: &mut Editor, target: Option<Target>) {
    match (editor.modes.last_mut(), target) {
        (Some(Mode::Picker(picker)), Some(Target::Choice(rank))) => {
            picker.selected = rank;
            editor.handle_key(Key::ENTER);
        }
        (None, Some(Target::Node(node))) if editor.view.cursor != Some(node) => {
            editor.respond(|editor| {
                editor.view.cursor = Some(node);
                Ok(())
            })
        }
        (None, Some(Target::Node(node) | Target::Fold(node))) => {
            editor.respond(|editor| editor.toggle_fold(node))
        }
        _ => {}
    }
}

fn wheel(editor: &mut Editor, target: Option<Target>, down: bool) {
    match (editor.modes.last(), target) {
        (Some(_), _) => (0..WHEEL)
            .for_each(|_| editor.handle_key(Key::Plain(if down { Code::Down } else { Code::Up }))),
        (None, Some(Target::Pane)) => {
            editor.respond(|editor| editor.scroll_pane(if down { 1 } else { -1 } * WHEEL as isize))
        }
        (None, _) => editor.respond(|editor| editor.scroll(down, WHEEL)),
    }
}
