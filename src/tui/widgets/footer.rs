//! The lines below the views: messages, questions, the prompt, hints and the cursor's position.

use super::drawn::Drawn;
use super::field::InputField;
use super::line::{self, Hanging};
use super::print;
use super::scene::Scene;
use crate::editor::{Dialog, Editor, Entry, EntryPlace, Hint, TextInput};
use crate::text;
use crate::tui::theme::Theme;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Offset, Rect, Size};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::StatefulWidget;

const MOST_MESSAGE_ROWS: usize = 4;
const MOST_PROMPT_ROWS: usize = 4;
const MOST_LABEL_ROWS: usize = 2;
/// From this width on, there is room for the cursor's position beside the count of matches.
const WIDE: u16 = 60;
/// Columns between two hints, and before the status.
const GAP: usize = 2;

/// From top to bottom: notices, the prompt, and a last row with the status at its right.
pub struct Footer<'a> {
    theme: &'a Theme,
    /// The width without margins.
    columns: usize,
    /// How many rows there may be above the last.
    most_rows: usize,
    notices: Vec<Line<'static>>,
    prompt: Option<Prompt<'a>>,
    last_row: Line<'static>,
    status: String,
}

struct Prompt<'a> {
    label: Line<'static>,
    input: &'a TextInput,
    height: usize,
}

impl<'a> Footer<'a> {
    pub fn new(scene: &Scene<'a>, screen: Size) -> Self {
        let editor = scene.editor;
        let mut footer = Self {
            theme: scene.theme,
            columns: screen.width.saturating_sub(2).into(),
            most_rows: screen.height.saturating_sub(3).max(1).into(),
            notices: Vec::new(),
            prompt: None,
            last_row: Line::default(),
            status: status(editor, screen.width),
        };
        let hints = editor.hints();
        footer.last_row = footer.hint_line(&hints, footer.columns_beside_status());
        footer.add_message(editor);
        match editor.dialogs.last() {
            Some(Dialog::Question(question)) => footer.add_question(&question.text, &hints),
            Some(Dialog::Entry(entry)) if entry.place == EntryPlace::Line => {
                footer.add_prompt(entry)
            }
            None if editor.is_in_sequence() => footer.show_every_hint(&hints),
            _ => {}
        }
        let excess =
            (footer.notices.len() + footer.prompt_height()).saturating_sub(footer.most_rows);
        footer.notices.drain(..excess.min(footer.notices.len()));
        footer
    }

    pub fn height(&self) -> u16 {
        (self.notices.len() + self.prompt_height() + 1) as u16
    }

    fn prompt_height(&self) -> usize {
        self.prompt.as_ref().map_or(0, |prompt| prompt.height)
    }

    fn columns_beside_status(&self) -> usize {
        if self.status.is_empty() {
            return self.columns;
        }
        self.columns.saturating_sub(text::width(&self.status) + GAP)
    }

    fn add_notice(&mut self, notice: impl Into<Line<'static>>, most_rows: usize) {
        self.notices.extend(Hanging::flush(notice).wrap_at_most(self.columns, most_rows));
    }

    /// A short message takes the place of the hints, unless a dialog needs them.
    fn add_message(&mut self, editor: &Editor) {
        let Some(message) = &editor.message else { return };
        let style = if message.is_warning { self.theme.warning } else { Style::new() };
        let message = Line::from(line::escaped(&text::one_line(&message.text), style));
        if editor.dialogs.is_empty() && line::width(&message) <= self.columns_beside_status() {
            self.last_row = message;
        } else {
            self.add_notice(message, self.most_rows.min(MOST_MESSAGE_ROWS));
        }
    }

    fn add_question(&mut self, question: &str, answers: &[Hint]) {
        self.add_notice(line::escaped(question, Style::new().bold()), self.most_rows);
        self.show_every_hint(answers);
    }

    /// Takes as many rows as that needs, and never parts a key from its label.
    fn show_every_hint(&mut self, mut hints: &[Hint]) {
        let columns = self.columns_beside_status();
        while !hints.is_empty() {
            let fits = |&count: &usize| {
                line::width(&self.hint_line(&hints[..count], usize::MAX)) <= columns
            };
            let count = (1..=hints.len()).take_while(fits).last().unwrap_or(1);
            self.last_row = self.hint_line(&hints[..count], usize::MAX);
            hints = &hints[count..];
            if !hints.is_empty() {
                self.notices.push(std::mem::take(&mut self.last_row));
            }
        }
    }

    fn add_prompt(&mut self, entry: &'a Entry) {
        let completions = entry.completions();
        if !completions.is_empty() {
            let completions = line::escaped(&completions.join("  "), self.theme.faint);
            self.notices.push(line::shorten(completions, self.columns));
        }
        let label = format!("{}: ", entry.label);
        let mut label = Line::from(line::escaped(&label, self.theme.accent.bold()));
        if line::width(&label) > self.columns / 2 {
            self.add_notice(std::mem::take(&mut label), MOST_LABEL_ROWS);
        }
        // The field reaches into the right margin.
        let needed = InputField(&entry.input).height(self.columns + 1 - line::width(&label));
        let height = needed.min(MOST_PROMPT_ROWS).min(self.most_rows);
        self.prompt = Some(Prompt { label, input: &entry.input, height });
    }

    /// The hints that fit, up to the first that does not, and always the last.
    fn hint_line(&self, hints: &[Hint], columns: usize) -> Line<'static> {
        let mut line = Line::default();
        let Some((last, others)) = hints.split_last() else { return line };
        let width = |hint: &Hint| text::width(&hint.key) + 1 + text::width(&hint.label);
        let mut used = width(last);
        let mut shown = Vec::new();
        for hint in others {
            used += width(hint) + GAP;
            if used > columns {
                break;
            }
            shown.push(hint);
        }
        // Those that come and go stand at the end, so that the others keep their places.
        shown.sort_by_key(|hint| hint.is_passing);
        let mut add = |hint: &Hint, gap: usize| {
            line.push_span(line::escaped(&hint.key, Style::new().bold()));
            line.push_span(line::escaped(&format!(" {}{:gap$}", hint.label, ""), self.theme.faint));
        };
        for hint in shown {
            add(hint, GAP);
        }
        add(last, 0);
        line
    }
}

impl StatefulWidget for Footer<'_> {
    type State = Drawn;

    fn render(self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let after_margin =
            print::clip(area, Offset::new(1, 0), area.width.into(), area.height.into());
        let prompt_height = area.height.saturating_sub(1).min(self.prompt_height() as u16);
        let [notices_area, prompt_area, last_area] =
            Layout::vertical([Fill(1), Length(prompt_height), Length(1)]).areas(after_margin);

        print::lines(&self.notices, notices_area, buffer);
        if let Some(prompt) = &self.prompt {
            let label_width = line::width(&prompt.label) as u16;
            let [label_area, input_area] =
                Layout::horizontal([Length(label_width), Fill(1)]).areas(prompt_area);
            print::line(&prompt.label, label_area, buffer);
            InputField(prompt.input).render(input_area, buffer, &mut drawn.cursor);
        }
        print::line(&self.last_row, last_area, buffer);
        let status = Line::from(line::escaped(&self.status, self.theme.faint));
        let status_area = Rect { y: last_area.y, height: last_area.height, ..area };
        print::line_at_right(&status, status_area.inner(Margin::new(1, 0)), buffer);
    }
}

/// Such as `match 1/4  3/18`.
fn status(editor: &Editor, width: u16) -> String {
    let mut parts = Vec::from_iter(editor.search_status());
    if editor.dialogs.is_empty() && (width >= WIDE || editor.search.is_none()) {
        let position = editor.view.cursor.map_or(0, |cursor| editor.document.ordinal(cursor));
        parts.push(format!("{position}/{}", editor.document.node_count()));
    }
    parts.join("  ")
}
