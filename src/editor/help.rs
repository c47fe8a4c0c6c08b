//! The help page, made from the keys in force: one screen of those that matter most, and then all.

use super::commands::TOPICS;
use super::dialogs::{Viewer, key_sections, typing_key_sections};
use super::keys::table::KeySection;
use super::reading::PAGE_KEYS;
use super::{Editor, Outcome};
use crate::text::rich::{RichLine, Style};

const KEYS_WIDTH: usize = 14;

/// A row of the first screen.
struct Essential {
    commands: &'static [&'static str],
    description: &'static str,
}

const fn essential(commands: &'static [&'static str], description: &'static str) -> Essential {
    Essential { commands, description }
}

/// They and the line under them must fit 45 columns by 20 rows.
const ESSENTIALS: &[Essential] = &[
    essential(&["move_down", "move_up", "move_left", "move_right"], "Move; so do the arrows"),
    essential(&["toggle_fold"], "Fold or unfold"),
    essential(&["read"], "Read the node as a page"),
    essential(&["write_mode"], "Write freely, until Esc"),
    essential(&["edit_text", "edit_note"], "Edit the text, the note"),
    essential(&["add_below", "add_child"], "Add a sibling, a child"),
    essential(&["move_node_down", "move_node_up", "indent", "outdent"], "Move the node itself"),
    essential(&["cut", "copy", "paste_below"], "Cut, copy, paste"),
    essential(&["toggle_tick"], "Tick or untick"),
    essential(&["undo", "redo"], "Undo, redo"),
    essential(&["search", "next_match", "filter"], "Search, next match, filter"),
    essential(&["follow_link", "go_back"], "Follow a link, go back"),
    essential(&["toggle_map"], "Mind map or outline"),
    essential(&["palette"], "Run any command by name"),
    essential(&["save", "quit"], "Save, quit"),
];

fn heading(title: &str) -> RichLine {
    let mut line = RichLine::default();
    line.push(title, &Style { bold: true, underline: true, ..Style::default() });
    line
}

fn key_line(keys: &str, description: &str) -> RichLine {
    let mut line = RichLine { hang: KEYS_WIDTH + 2, ..RichLine::default() };
    line.push(&format!(" {keys:<KEYS_WIDTH$} "), &Style { bold: true, ..Style::default() });
    line.push(description, &Style::default());
    line
}

fn faint() -> Style {
    Style { faint: true, ..Style::default() }
}

fn section_lines(sections: &[KeySection]) -> Vec<RichLine> {
    let mut lines = Vec::new();
    for section in sections {
        lines.push(heading(section.title));
        lines.extend(section.rows.iter().map(|row| key_line(&row.keys.join(" "), row.description)));
        lines.push(RichLine::default());
    }
    lines
}

impl Editor {
    pub(super) fn open_typing_help(&mut self) -> Outcome {
        self.open_dialog(Viewer::new("Keys for typing", section_lines(&typing_key_sections())))
    }

    pub(super) fn open_help(&mut self) -> Outcome {
        let mut lines = Vec::new();
        for topic in TOPICS {
            lines.push(heading(topic.title));
            for command in topic.commands() {
                let mut line = key_line(&self.keymap.spell(command.name), command.description);
                line.push(&format!("  :{}", command.title()), &faint());
                lines.push(line);
            }
            lines.push(RichLine::default());
        }
        lines.extend(section_lines(&key_sections()));
        self.open_dialog(Viewer::new("Help", lines).with_cover(self.first_screen()))
    }

    fn first_screen(&self) -> Vec<RichLine> {
        let mut lines = Vec::new();
        if self.reading.is_page {
            lines.extend(section_lines(&[PAGE_KEYS.section()]));
        } else {
            for Essential { commands, description } in ESSENTIALS {
                let keys: Vec<_> = commands.iter().map(|command| self.how(command)).collect();
                lines.push(key_line(&keys.join(" "), description));
            }
            lines.push(RichLine::default());
        }
        let mut more = RichLine::default();
        more.push(" Scroll down for every key.", &faint());
        lines.push(more);
        lines
    }
}
