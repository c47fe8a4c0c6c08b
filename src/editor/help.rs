//! The help page, made from the keys in force.

use super::commands::TOPICS;
use super::dialogs::{Viewer, key_sections};
use super::keys::table::KeySection;
use super::{Editor, Outcome};
use crate::text::rich::{RichLine, Style};

const KEYS_WIDTH: usize = 14;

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
    pub(super) fn open_help(&mut self) -> Outcome {
        let faint = Style { faint: true, ..Style::default() };
        let mut lines = Vec::new();
        for topic in TOPICS {
            lines.push(heading(topic.title));
            for command in topic.commands() {
                let mut line = key_line(&self.keymap.spell(command.name), command.description);
                line.push(&format!("  :{}", command.title()), &faint);
                lines.push(line);
            }
            lines.push(RichLine::default());
        }
        lines.extend(section_lines(&key_sections()));
        self.open_dialog(Viewer::new("Help", lines))
    }
}
