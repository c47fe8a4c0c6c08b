//! The cursor's node in the pane: as much of its sheet as the pane's place calls for.

use crate::editor::{Focus, Part, Sheet, Sight};
use crate::outline::{NodeId, Prose};
use crate::tui::widgets::drawn::Drawn;
use crate::tui::widgets::scene::Scene;
use crate::tui::widgets::sheet::{self, Row, Typesetter};
use crate::tui::widgets::{line, print};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

/// How much of a node the pane shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Amount {
    /// For a pane at the side. It leaves out only a text that would merely repeat the node's row.
    Everything,
    /// For a pane under the node's row.
    WithoutText,
    /// For a pane that takes rows from the view only while it has something to add.
    Additions,
}

pub struct NodeText<'a> {
    scene: &'a Scene<'a>,
    rows: Vec<Row>,
}

/// Whether a node is worth rows of a small screen.
pub fn has_additions(scene: &Scene, node: NodeId) -> bool {
    let content = scene.editor.document.content(node);
    content.note.is_some()
        || content.details.is_some()
        || !content.attributes.is_empty()
        || content.link.is_some()
        || !content.connectors.is_empty()
        || content.equation.is_some()
        || scene.editor.is_text_cut(&content)
}

impl<'a> NodeText<'a> {
    pub fn new(scene: &'a Scene<'a>, node: NodeId, amount: Amount, columns: u16) -> Self {
        let sheet = &Sheet::of(&scene.editor.document, node);
        let is_text_cut = scene.editor.is_text_cut(&scene.editor.document.content(node));
        let shows_text = match amount {
            Amount::Everything => has_additions(scene, node) || !sheet.has_simple_text(),
            Amount::WithoutText | Amount::Additions => is_text_cut,
        };
        let is_shown = |part| match part {
            Part::Prose(Prose::Text) => shows_text,
            Part::Prose(_) | Part::MainFields => true,
            Part::Picture | Part::OtherFields => amount != Amount::Additions,
            Part::Children => false,
        };
        let typesetter = Typesetter { scene, sheet, pictures: None };
        let mut rows = sheet::rows(typesetter, columns.into(), is_shown);
        if rows.is_empty() && amount == Amount::Everything {
            rows.push(Row::of(line::escaped("No note", scene.theme.faint)));
        }
        Self { scene, rows }
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// Says on the `border` above the text how much more there is.
    pub fn render_under(&self, border: Rect, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let sight = sheet::render(&self.rows, self.scene.editor, area, buffer, drawn);
        let mut notice = self.notice(sight, border.width.saturating_sub(2));
        if !line::is_blank(&notice) {
            notice.spans.insert(0, line::spaces(1));
            notice.push_span(line::spaces(1));
            print::line_at_right(&notice, border, buffer);
        }
    }

    /// Says that in the last row, if the text does not fit.
    pub fn render(&self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let notice_height = u16::from(self.rows.len() > area.height.into() && area.height > 1);
        let [text_area, last_row] = Layout::vertical([Fill(1), Length(notice_height)]).areas(area);
        let sight = sheet::render(&self.rows, self.scene.editor, text_area, buffer, drawn);
        print::line(&self.notice(sight, area.width), last_row, buffer);
    }

    /// Such as `match 2 of 5, ↓ 12 more, r reads, ) scrolls`, or as much of that as fits.
    fn notice(&self, sight: Sight, columns: u16) -> Line<'static> {
        let Scene { editor, theme, .. } = *self.scene;
        let mut parts = Vec::new();
        if let Some(Focus::Match { number, count, .. }) = editor.reading.focus {
            parts.push(format!("match {number} of {count}"));
        }
        let rows_below = sight.most_scroll - sight.scroll;
        if rows_below > 0 {
            parts.push(format!("{} {rows_below} more", theme.glyphs.more));
            parts.push(format!("{} reads", editor.how("read")));
            parts.push(format!("{} scrolls", editor.how("scroll_pane_down")));
        } else if sight.scroll > 0 {
            parts.push(format!("{} scrolls back", editor.how("scroll_pane_up")));
        }
        loop {
            let notice = Line::from(line::escaped(&parts.join(", "), theme.faint));
            if line::width(&notice) <= columns.into() || parts.pop().is_none() {
                return notice;
            }
        }
    }
}
