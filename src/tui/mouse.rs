//! Clicks, drags and the wheel.

use super::widgets::{Drawn, Target};
use crate::editor::{Dialog, Editor, Landing, Outcome, Pan, Picked, Relation};
use crate::outline::{Direction, NodeId, Side};
use ratatui::layout::{Position, Rect};
use std::time::{Duration, Instant};

const WHEEL_ROWS: usize = 3;
const DOUBLE_CLICK: Duration = Duration::from_millis(400);
/// In the map view, a drop on so many columns of a box, at its parent's side, makes a sibling.
const SIBLING_COLUMNS: u16 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Press,
    Drag,
    Release,
    WheelUp,
    WheelDown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mouse {
    pub action: Action,
    pub at: Position,
}

/// What is remembered from one report of the mouse to the next.
#[derive(Default)]
pub struct Pointer {
    gesture: Gesture,
    last_click: Option<Click>,
}

/// What the button is being held for.
#[derive(Clone, Copy, Default)]
enum Gesture {
    #[default]
    None,
    /// It is still on the node that it went down on.
    Pressing {
        node: NodeId,
        on_release: Release,
    },
    Dragging(NodeId),
    Selecting,
    /// It went down on the map's empty space, and was last seen here.
    Panning(Position),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Release {
    Nothing,
    ToggleFold,
}

#[derive(Clone, Copy)]
struct Click {
    at: Position,
    time: Instant,
    /// The node that it folded or unfolded, which a second click takes back.
    toggled: Option<NodeId>,
}

impl Pointer {
    pub fn handle(&mut self, editor: &mut Editor, drawn: &Drawn, mouse: Mouse, time: Instant) {
        let target = drawn.target(mouse.at);
        match (mouse.action, std::mem::take(&mut self.gesture)) {
            (Action::Press, _) => {
                editor.respond(|editor| self.press(editor, drawn, mouse.at, time))
            }
            (Action::Drag, gesture) => self.drag(editor, drawn, mouse.at, gesture),
            (Action::Release, gesture) => self.release(editor, gesture),
            (Action::WheelUp | Action::WheelDown, gesture) => {
                self.gesture = gesture;
                let is_down = mouse.action == Action::WheelDown;
                let direction = if is_down { Direction::Forward } else { Direction::Backward };
                editor.respond(|editor| wheel(editor, target, direction));
            }
        }
    }

    fn press(
        &mut self,
        editor: &mut Editor,
        drawn: &Drawn,
        at: Position,
        time: Instant,
    ) -> Outcome {
        let earlier = self.last_click.replace(Click { at, time, toggled: None });
        let first_of_two = earlier.filter(|click| {
            click.at == at && time.saturating_duration_since(click.time) < DOUBLE_CLICK
        });
        if let Some(field) = drawn.cursor.filter(|field| field.is_hit(at))
            && let Some(input) = editor.entry_input()
        {
            input.place_cursor(field.caret_at(at, input));
            if first_of_two.is_some() {
                input.select_word();
            }
            self.gesture = Gesture::Selecting;
            return Ok(());
        }
        let Some(target) = drawn.target(at) else {
            if editor.view.is_map && editor.dialogs.is_empty() {
                self.gesture = Gesture::Panning(at);
            }
            return Ok(());
        };
        if let Some(dialog) = editor.dialogs.pop() {
            return click_in_dialog(editor, dialog, target);
        }
        match (target, first_of_two) {
            (Target::Node(node), Some(first)) if editor.view.cursor == Some(node) => {
                self.last_click = None;
                if first.toggled == Some(node) {
                    editor.toggle_fold(node)?;
                }
                return editor.run("edit_text");
            }
            (Target::Node(node), _) if editor.view.cursor != Some(node) => {
                editor.view.cursor = Some(node);
                self.gesture = Gesture::Pressing { node, on_release: Release::Nothing };
            }
            (Target::Node(node) | Target::Fold(node), _) => {
                self.gesture = Gesture::Pressing { node, on_release: Release::ToggleFold };
            }
            (Target::Link(place), None) => return editor.follow_link_at(place),
            _ => {}
        }
        Ok(())
    }

    fn drag(&mut self, editor: &mut Editor, drawn: &Drawn, at: Position, gesture: Gesture) {
        self.gesture = gesture;
        match gesture {
            Gesture::None => {}
            Gesture::Selecting => editor.respond(|editor| {
                if let (Some(field), Some(input)) = (drawn.cursor, editor.entry_input()) {
                    input.select_to(field.caret_at(at, input));
                }
                Ok(())
            }),
            Gesture::Panning(from) => {
                self.gesture = Gesture::Panning(at);
                let right = i32::from(at.x) - i32::from(from.x);
                let down = i32::from(at.y) - i32::from(from.y);
                editor.view.map.pan_by(Pan { right, down });
            }
            Gesture::Pressing { node, .. } if node_at(drawn, at) == Some(node) => {}
            Gesture::Pressing { node, .. } | Gesture::Dragging(node) => {
                self.gesture = Gesture::Dragging(node);
                self.last_click = None;
                if is_in_hand(editor, node) {
                    let landing = landing_at(editor, drawn, at, node);
                    editor.respond(|editor| editor.aim_drag(node, landing));
                }
            }
        }
    }

    fn release(&mut self, editor: &mut Editor, gesture: Gesture) {
        match gesture {
            Gesture::Pressing { node, on_release: Release::ToggleFold }
                if is_in_hand(editor, node) =>
            {
                if let Some(click) = &mut self.last_click {
                    click.toggled = Some(node);
                }
                editor.respond(|editor| editor.toggle_fold(node));
            }
            Gesture::Dragging(node) => {
                if let Some(landing) = editor.landing {
                    editor.respond(|editor| editor.drop_dragged(node, landing));
                }
            }
            Gesture::None | Gesture::Selecting | Gesture::Panning(_) | Gesture::Pressing { .. } => {
            }
        }
    }
}

/// While the button is down, a key may open a dialog, or the file may be read again.
fn is_in_hand(editor: &Editor, node: NodeId) -> bool {
    let document = &editor.document;
    editor.dialogs.is_empty() && node.index() < document.capacity() && document.is_attached(node)
}

fn node_at(drawn: &Drawn, at: Position) -> Option<NodeId> {
    match drawn.target(at)? {
        Target::Node(node) | Target::Fold(node) => Some(node),
        _ => None,
    }
}

/// On a node's text the branch becomes its child. Before the text, it becomes its sibling.
fn landing_at(editor: &Editor, drawn: &Drawn, at: Position, dragged: NodeId) -> Option<Landing> {
    let node = node_at(drawn, at)?;
    let document = &editor.document;
    let is_before_text = if editor.view.is_map {
        let area = drawn.area_of(Target::Node(node))?;
        is_near_parent(area, editor.rows().side(node), at)
    } else {
        at.x < drawn.area_of(Target::Fold(node))?.right()
    };
    let relation = if !is_before_text || document.is_map_root(node) {
        Relation::Under
    } else if document.ordinal(node) < document.ordinal(dragged) {
        Relation::Above
    } else {
        Relation::Below
    };
    Some(Landing { relation, node })
}

fn is_near_parent(area: Rect, side: Side, at: Position) -> bool {
    let columns = SIBLING_COLUMNS.min(area.width / 2);
    let edge = match side {
        Side::Right => area.x..area.x + columns,
        Side::Left => area.right() - columns..area.right(),
    };
    edge.contains(&at.x)
}

fn click_in_dialog(editor: &mut Editor, dialog: Dialog, target: Target) -> Outcome {
    match (dialog, target) {
        (Dialog::Picker(mut picker), Target::Choice(rank)) => {
            picker.selected = rank;
            picker.choose(editor, Picked::ByHand)
        }
        (Dialog::Entry(entry), Target::Node(node)) if entry.is_writing_beside(node) => {
            entry.go_to_node(editor, node)
        }
        (dialog, _) => {
            editor.dialogs.push(dialog);
            Ok(())
        }
    }
}

fn wheel(editor: &mut Editor, target: Option<Target>, direction: Direction) -> Outcome {
    match (editor.dialogs.last_mut(), target) {
        (Some(dialog), _) => {
            for _ in 0..WHEEL_ROWS {
                dialog.scroll(&editor.document, direction);
            }
            Ok(())
        }
        (None, Some(Target::Pane | Target::Link(_))) => editor.scroll_pane(direction),
        (None, _) if editor.view.is_map => {
            let rows = WHEEL_ROWS as i32;
            let down = if direction == Direction::Forward { -rows } else { rows };
            editor.view.map.pan_by(Pan { right: 0, down });
            Ok(())
        }
        (None, _) => editor.scroll(direction, WHEEL_ROWS),
    }
}
