//! What the screen shows: the two views, the side pane, the help and the palette.

use super::{Command, DIALOG_KEYS, TOPICS, command};
use crate::editor::modes::{Item, Picker, Viewer};
use crate::editor::{Editor, Effect, Outcome};
use crate::text::rich::{RichLine, Style};

pub const COMMANDS: &[Command] = &[
    command("toggle_map", &["m"], "Switch between the outline and the mind map", |editor| {
        toggle(&mut editor.view.is_map)
    }),
    command("toggle_pane", &["\\"], "Show or hide the side pane", |editor| {
        toggle(&mut editor.view.shows_pane)
    }),
    command("scroll_pane_down", &[")", "Ctrl-E"], "Scroll the side pane down", |editor| {
        editor.scroll_pane(PANE_STEP)
    }),
    command("scroll_pane_up", &["(", "Ctrl-Y"], "Scroll the side pane up", |editor| {
        editor.scroll_pane(-PANE_STEP)
    }),
    command("help", &["?", "F1"], "List the keys", help),
    command("palette", &[":"], "Run any command by name", palette),
    command("toggle_mouse", &[], "Leave the mouse to the terminal, or take it back", |editor| {
        editor.effects.push(Effect::Mouse(!editor.setting.config.mouse));
        toggle(&mut editor.setting.config.mouse)
    }),
    command("redraw", &["Ctrl-L"], "Draw the screen again", |editor| {
        editor.request(Effect::Redraw)
    }),
];

const PANE_STEP: isize = 3;
const KEYS_WIDTH: usize = 14;

fn toggle(flag: &mut bool) -> Outcome {
    *flag = !*flag;
    Ok(())
}

impl Editor {
    pub fn scroll_pane(&mut self, by: isize) -> Outcome {
        self.view.pane_scroll = self.view.pane_scroll.saturating_add_signed(by);
        Ok(())
    }

    pub(super) fn request(&mut self, effect: Effect) -> Outcome {
        self.effects.push(effect);
        Ok(())
    }
}

fn help(editor: &mut Editor) -> Outcome {
    let (mut lines, bold) = (Vec::new(), Style { bold: true, ..Style::default() });
    let mut section = |title: &str, rows: Vec<(String, &str, String)>| {
        lines.push_mut(RichLine::default()).push(title, &Style { underline: true, ..bold.clone() });
        for (keys, description, name) in rows {
            let line = lines.push_mut(RichLine { hang: KEYS_WIDTH + 2, ..RichLine::default() });
            line.push(&format!(" {keys:<KEYS_WIDTH$} "), &bold);
            line.push(description, &Style::default());
            line.push(&name, &Style { faint: true, ..Style::default() });
        }
        lines.push(RichLine::default());
    };
    for (title, lists) in TOPICS {
        let row = |command: &Command| {
            (
                editor.keymap.spell(command.name),
                command.description,
                format!("  :{}", command.name.replace('_', " ")),
            )
        };
        section(title, lists.iter().copied().flatten().map(row).collect());
    }
    for (title, rows) in DIALOG_KEYS {
        section(
            title,
            rows.iter()
                .map(|&(keys, description)| (keys.to_owned(), description, String::new()))
                .collect(),
        );
    }
    editor.open_mode(Viewer::new("Help", lines))
}

fn palette(editor: &mut Editor) -> Outcome {
    let item = |command: &'static Command| {
        (
            Item {
                aside: editor.keymap.spell(command.name),
                ..Item::new(command.name.replace('_', " "), command.description)
            },
            command,
        )
    };
    let picker = Picker::new("Command", super::all().map(item), |editor, command: &Command| {
        (command.run)(editor)
    });
    editor.open_mode(picker)
}
