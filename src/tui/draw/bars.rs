//! The lines above and below the views: title and breadcrumb; messages, prompts and hints.

use super::canvas::Canvas;
use super::line::Line;
use super::{Marks, Scene, field};
use crate::editor::{Entry, Hint, Mode, Place};
use crate::outline::{NodeId, address};
use crate::text;
use ratatui::style::Style;

const MOST_PROMPT_ROWS: usize = 4;

pub fn draw_header(scene: &Scene, canvas: &mut Canvas) {
    let (editor, theme, view) = (scene.editor, scene.theme, &scene.editor.view);
    let zoom = (view.top != NodeId::DOCUMENT)
        .then(|| format!("zoom: {}", text::shorten(&editor.document.title(view.top), 20)));
    let filter =
        view.filter.as_ref().map(|filter| format!("filter: {}", text::shorten(&filter.text, 20)));
    let marked = (!view.marks.is_empty()).then(|| format!("{} marked", view.marks.len()));
    let mut right = Line::default();
    for state in [zoom, filter, marked].into_iter().flatten() {
        let state =
            if canvas.width() < 70 { state.split(':').next().unwrap_or_default() } else { &state };
        right.push("  ", Style::new()).push(state, theme.accent);
    }
    right
        .push(if editor.standing().is_empty() { "" } else { "  " }, Style::new())
        .push(editor.standing(), Style::new().bold());
    let name = editor
        .file
        .path
        .as_ref()
        .and_then(|path| path.file_name())
        .map_or("foldmap".into(), |name| name.to_string_lossy());
    let room = canvas.width().saturating_sub(right.width() + 2);
    let mut left = Line::styled(&name, Style::new().bold()).shortened(room.min(canvas.width() / 2));
    let mut crumbs =
        view.cursor.map(|cursor| address::trail(&editor.document, cursor)).unwrap_or_default();
    let fits = |crumbs: &[String]| {
        left.width() + 3 + text::width(&crumbs.join(theme.glyphs.crumb)) <= room
    };
    while crumbs.len() > 2 && !fits(&crumbs) {
        crumbs.splice(..2, ["…".to_owned()]);
    }
    left.push("   ", Style::new()).push(&crumbs.join(theme.glyphs.crumb), theme.faint);
    canvas.line(1, 0, &left.shortened(room));
    canvas.line(canvas.width() as i32 - 1 - right.width() as i32, 0, &right);
}

pub fn banner(scene: &Scene, width: usize) -> Vec<Line> {
    let line = |damage| {
        Line::styled(
            &format!("Damaged at {damage}. {} saves a sound copy.", scene.editor.how("save_as")),
            scene.theme.warning,
        )
    };
    scene
        .editor
        .file
        .damage
        .map_or(Vec::new(), |damage| line(damage).wrap(width.saturating_sub(2), 3))
}

/// All that is below the views.
pub struct Footer<'a> {
    notices: Vec<Line>,
    /// With its label, and the rows that it takes.
    prompt: Option<(&'a Entry, Line, usize)>,
    last: Line,
    status: String,
}

impl<'a> Footer<'a> {
    pub fn new(scene: &Scene<'a>, width: usize, most_rows: usize) -> Self {
        let (editor, theme, room) = (scene.editor, scene.theme, width.saturating_sub(2));
        let position = editor.view.cursor.map_or(0, |cursor| editor.document.ordinal(cursor));
        let position =
            editor.modes.is_empty().then(|| format!("{position}/{}", editor.document.node_count()));
        let status = editor
            .search_status()
            .into_iter()
            .chain(position.filter(|_| width >= 60 || editor.search.is_none()))
            .collect::<Vec<_>>()
            .join("  ");
        let beside_status =
            room.saturating_sub(if status.is_empty() { 0 } else { status.len() + 2 });
        let message = editor.message.as_ref().map(|message| {
            Line::styled(
                &text::one_line(&message.text),
                if message.is_warning { theme.warning } else { Style::new() },
            )
        });
        let mut footer = Self { notices: Vec::new(), prompt: None, last: Line::default(), status };
        let mut hints = editor.hints();
        match message {
            Some(message) if editor.modes.is_empty() && message.width() <= beside_status => {
                (footer.last, hints) = (message, Vec::new())
            }
            message => footer.notices.extend(
                message.into_iter().flat_map(|message| message.wrap(room, most_rows.min(4))),
            ),
        }
        match editor.modes.last() {
            Some(Mode::Question(question)) => {
                footer.notices.extend(
                    Line::styled(&question.text, Style::new().bold()).wrap(room, most_rows),
                );
                // Every answer is shown, on as many rows as that takes.
                let mut answers = hint_line(&std::mem::take(&mut hints), usize::MAX, theme.faint)
                    .wrap(beside_status, 3);
                footer.last = answers.pop().unwrap_or_default();
                footer.notices.extend(answers);
            }
            Some(Mode::Entry(entry)) if entry.place == Place::Line => {
                let choices = entry.completions();
                footer.notices.extend(
                    (!choices.is_empty())
                        .then(|| Line::styled(&choices.join("  "), theme.faint).shortened(room)),
                );
                let mut label = Line::styled(&format!("{}: ", entry.label), theme.accent.bold());
                if label.width() > room / 2 {
                    footer.notices.extend(std::mem::take(&mut label).wrap(room, 2));
                }
                let rows = field::height(&entry.input, room + 1 - label.width())
                    .min(MOST_PROMPT_ROWS)
                    .min(most_rows);
                footer.prompt = Some((entry, label, rows));
            }
            _ => {}
        }
        if !hints.is_empty() {
            footer.last = hint_line(&hints, beside_status, theme.faint);
        }
        footer
            .notices
            .drain(..(footer.height() - 1).saturating_sub(most_rows).min(footer.notices.len()));
        footer
    }

    pub fn height(&self) -> usize {
        self.notices.len() + self.prompt.as_ref().map_or(0, |prompt| prompt.2) + 1
    }

    pub fn draw(&self, scene: &Scene, canvas: &mut Canvas, marks: &mut Marks) {
        canvas.lines(1, 0, &self.notices);
        if let Some((entry, label, rows)) = &self.prompt {
            let y = self.notices.len() as i32;
            let x = canvas.line(1, y, label);
            marks.cursor = field::draw(
                &entry.input,
                &mut canvas.within(canvas.clip(x, y, canvas.width(), *rows)),
            );
        }
        let y = canvas.height() as i32 - 1;
        canvas.line(1, y, &self.last);
        canvas.text(
            canvas.width() as i32 - 1 - self.status.len() as i32,
            y,
            &self.status,
            scene.theme.faint,
        );
    }
}

/// As many hints as fit, and always the last.
fn hint_line(hints: &[Hint], room: usize, faint: Style) -> Line {
    let width = |hint: &Hint| text::width(&hint.key) + text::width(&hint.label) + 3;
    let (mut line, mut left) =
        (Line::default(), room.saturating_add(2).saturating_sub(hints.last().map_or(0, width)));
    for (index, hint) in hints.iter().enumerate() {
        let is_last = index + 1 == hints.len();
        if is_last || width(hint) <= left {
            line.push(&hint.key, Style::new().bold())
                .push(&format!(" {}{}", hint.label, if is_last { "" } else { "  " }), faint);
        }
        left = left.saturating_sub(width(hint));
    }
    line
}
