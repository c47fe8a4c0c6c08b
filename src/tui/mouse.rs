//! Clicks and the wheel.

use super::draw::{Frame, Target};
use crate::editor::{Code, Editor, Key, Mode};
use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

const WHEEL: usize = 3;

pub fn handle(editor: &mut Editor, frame: &Frame, event: MouseEvent) {
    let target = frame.target(Position::new(event.column, event.row));
    match event.kind {
        MouseEventKind::Down(MouseButton::Left) => click(editor, target),
        MouseEventKind::ScrollDown => wheel(editor, target, true),
        MouseEventKind::ScrollUp => wheel(editor, target, false),
        _ => {}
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
