//! What the screen shows: the two views, the page, the pane, the help and the palette.

use super::command::{Command, Counting::Repeats, command};
use crate::editor::{Editor, Effect, Outcome};
use crate::outline::Direction;

pub const COMMANDS: &[Command] = &[
    command("toggle_map", &["m"], "Switch between the outline and the mind map", |editor| {
        toggle(&mut editor.view.is_map)
    })
    .also(&["map", "outline view"]),
    command("read", &["r"], "Read the node as a page, on the whole screen", Editor::open_page)
        .also(&["page", "view note", "show picture"]),
    command("toggle_pane", &["\\"], "Show or hide the pane", |editor| {
        toggle(&mut editor.view.shows_pane)
    })
    .also(&["note panel"]),
    command("scroll_pane_down", &[")", "Ctrl-E"], "Scroll the pane down", |editor| {
        editor.scroll_pane(Direction::Forward)
    })
    .counting(Repeats),
    command("scroll_pane_up", &["(", "Ctrl-Y"], "Scroll the pane up", |editor| {
        editor.scroll_pane(Direction::Backward)
    })
    .counting(Repeats),
    command("centre", &[], "Scroll the cursor's row to the middle", |editor| {
        editor.view.anchor = None;
        Ok(())
    })
    .also(&["center", "center selected node"]),
    command("help", &["?", "F1"], "List the keys", Editor::open_help).also(&["h", "key reference"]),
    command("palette", &[":"], "Run any command by name", Editor::open_palette),
    command("toggle_mouse", &[], "Leave the mouse to the terminal, or take it back", |editor| {
        toggle(&mut editor.setting.config.mouse)?;
        editor.request(Effect::UpdateMouse)
    }),
    command("redraw", &["Ctrl-L"], "Draw the screen again", |editor| {
        editor.request(Effect::Redraw)
    }),
];

const PANE_STEP: usize = 3;

fn toggle(flag: &mut bool) -> Outcome {
    *flag = !*flag;
    Ok(())
}

impl Editor {
    pub fn scroll_pane(&mut self, direction: Direction) -> Outcome {
        self.scroll_sheet(direction, PANE_STEP);
        Ok(())
    }
}
