//! Clicks and the wheel.

use super::widgets::Target;
use crate::editor::{Dialog, Editor, Outcome, Picked};
use crate::outline::Direction;
use ratatui::layout::Position;

const WHEEL_ROWS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Click,
    WheelUp,
    WheelDown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mouse {
    pub action: Action,
    pub at: Position,
}

pub fn handle(editor: &mut Editor, action: Action, target: Option<Target>) {
    match (action, target) {
        (Action::Click, Some(target)) => editor.respond(|editor| click(editor, target)),
        (Action::Click, None) => {}
        (Action::WheelDown, _) => {
            editor.respond(|editor| wheel(editor, target, Direction::Forward))
        }
        (Action::WheelUp, _) => editor.respond(|editor| wheel(editor, target, Direction::Backward)),
    }
}

fn click(editor: &mut Editor, target: Target) -> Outcome {
    match (editor.dialogs.pop(), target) {
        (Some(Dialog::Picker(mut picker)), Target::Choice(rank)) => {
            picker.selected = rank;
            return picker.choose(editor, Picked::ByHand);
        }
        (Some(dialog), _) => editor.dialogs.push(dialog),
        (None, Target::Node(node)) if editor.view.cursor != Some(node) => {
            editor.view.cursor = Some(node);
        }
        (None, Target::Node(node) | Target::Fold(node)) => return editor.toggle_fold(node),
        (None, Target::Pane | Target::Choice(_)) => {}
    }
    Ok(())
}

fn wheel(editor: &mut Editor, target: Option<Target>, direction: Direction) -> Outcome {
    match (editor.dialogs.last_mut(), target) {
        (Some(dialog), _) => {
            for _ in 0..WHEEL_ROWS {
                dialog.scroll(&editor.document, direction);
            }
            Ok(())
        }
        (None, Some(Target::Pane)) => editor.scroll_pane(direction),
        (None, _) => editor.scroll(direction, WHEEL_ROWS),
    }
}
