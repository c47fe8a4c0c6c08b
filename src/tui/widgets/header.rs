//! The lines above the views: the file's name, the path to the cursor, and any damage.

use super::line::{self, Hanging};
use super::print;
use super::scene::Scene;
use crate::outline::{NodeId, address};
use crate::text;
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Widget;

/// From this width on, the header says what is zoomed into and filtered for.
const WIDE: usize = 70;
const LONGEST_DETAIL: usize = 20;
/// Columns between the file's name and the breadcrumbs.
const GAP: usize = 3;
const MOST_BANNER_ROWS: usize = 3;

pub struct Header<'a> {
    pub scene: &'a Scene<'a>,
}

impl Widget for Header<'_> {
    fn render(self, area: Rect, buffer: &mut Buffer) {
        let width = usize::from(area.width);
        let states = self.states(width);
        let room = width.saturating_sub(line::width(&states) + 2);
        let mut location = line::shorten(self.file_name(), room.min(width / 2));
        let crumbs = self.breadcrumbs(room.saturating_sub(line::width(&location) + GAP));
        location.push_span(line::spaces(GAP));
        location.push_span(line::escaped(&crumbs, self.scene.theme.faint));

        let inner = area.inner(Margin::new(1, 0));
        print::line(&line::shorten(location, room), inner, buffer);
        print::line_at_right(&states, inner, buffer);
    }
}

impl Header<'_> {
    fn file_name(&self) -> Line<'static> {
        let name = self.scene.editor.file.path.as_ref().and_then(|path| path.file_name());
        let name = name.map_or("foldmap".into(), |name| name.to_string_lossy());
        line::escaped(&name, Style::new().bold()).into()
    }

    /// The titles above the cursor, of which the outermost give way to an ellipsis.
    fn breadcrumbs(&self, room: usize) -> String {
        let editor = self.scene.editor;
        let Some(cursor) = editor.view.cursor else { return String::new() };
        let separator = self.scene.theme.glyphs.crumb;
        let mut crumbs = address::trail(&editor.document, cursor);
        while crumbs.len() > 2 && text::width(&crumbs.join(separator)) > room {
            crumbs.splice(..2, ["…".to_owned()]);
        }
        crumbs.join(separator)
    }

    /// Zoom, filter and marks, and whether the file is saved.
    fn states(&self, width: usize) -> Line<'static> {
        let editor = self.scene.editor;
        let view = &editor.view;
        let detailed = |state: &str, detail: &str| {
            if width < WIDE {
                state.to_owned()
            } else {
                format!("{state}: {}", text::shorten(detail, LONGEST_DETAIL))
            }
        };
        let mut states = Vec::new();
        if view.top != NodeId::DOCUMENT {
            states.push(detailed("zoom", &editor.document.title(view.top)));
        }
        if let Some(filter) = &view.filter {
            states.push(detailed("filter", &filter.text));
        }
        if !view.marks.is_empty() {
            states.push(format!("{} marked", view.marks.len()));
        }
        let mut line = Line::default();
        for state in states {
            line.extend([line::spaces(2), line::escaped(&state, self.scene.theme.accent)]);
        }
        if !editor.standing().is_empty() {
            line.extend([line::spaces(2), line::escaped(editor.standing(), Style::new().bold())]);
        }
        line
    }
}

/// No rows, unless the file is damaged.
pub fn damage_banner(scene: &Scene, width: u16) -> Vec<Line<'static>> {
    let Some(damage) = scene.editor.file.damage else { return Vec::new() };
    let words = format!("Damaged at {damage}. {} saves a sound copy.", scene.editor.how("save_as"));
    Hanging::flush(line::escaped(&words, scene.theme.warning))
        .wrap_at_most(width.saturating_sub(2).into(), MOST_BANNER_ROWS)
}
