//! All that a node says: its text, details and note, and then its properties.

use super::properties;
use crate::outline::{Content, Field, Look, NodeId, Prose};
use crate::tui::widgets::drawn::Drawn;
use crate::tui::widgets::line::{self, Hanging};
use crate::tui::widgets::print;
use crate::tui::widgets::scene::Scene;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, StatefulWidget, Widget};

/// In bytes. A row is taken to show such a text in full.
const LONGEST_SHORT_TEXT: usize = 120;
/// A pane with no more rows than this cannot spare one to say that it scrolls.
const LEAST_FOR_NOTICE: u16 = 4;

/// What becomes of a node's text when its row shows all of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShortText {
    Repeated,
    LeftOut,
}

pub struct NodeDetails<'a> {
    pub scene: &'a Scene<'a>,
    pub node: NodeId,
    pub short_text: ShortText,
}

pub fn says_more_than_its_row(content: &Content) -> bool {
    let adds_something = |field: &Field| match field {
        Field::Text => !has_short_text(content),
        Field::Details => content.details.is_some(),
        Field::Note => content.note.is_some(),
        Field::Attributes => !content.attributes.is_empty(),
        Field::Link => content.link.is_some(),
        Field::Connectors => !content.connectors.is_empty(),
        Field::Image => content.image.is_some(),
        Field::Equation => content.equation.is_some(),
        Field::Reminder => content.reminder.is_some(),
        Field::Icons | Field::Tags => false,
    };
    Field::ALL.iter().any(adds_something) || !content.facts.is_empty()
}

fn has_short_text(content: &Content) -> bool {
    content.look.minimised != Some(true) && content.text.plain().len() <= LONGEST_SHORT_TEXT
}

impl StatefulWidget for NodeDetails<'_> {
    type State = Drawn;

    fn render(self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let rows = self.rows(area.width.into());
        let most_scroll = rows.len().saturating_sub(area.height.into());
        let scroll = self.scene.editor.view.pane_scroll.min(most_scroll);
        print::lines(&rows[scroll..], area, buffer);
        if scroll < most_scroll {
            self.render_scroll_notice(most_scroll - scroll, area, buffer);
        }
        drawn.fit.pane_scroll = Some(scroll);
    }
}

impl NodeDetails<'_> {
    /// The sections, with an empty row between them.
    fn rows(&self, columns: usize) -> Vec<Line<'static>> {
        let document = &self.scene.editor.document;
        let content = document.content(self.node);
        let look = document.look(self.node, &content);
        let mut sections = Vec::new();
        for prose in Prose::ALL {
            let Some(body) = document.shown(self.node, &content, prose) else { continue };
            let is_text = prose == Prose::Text;
            if is_text && self.short_text == ShortText::LeftOut && has_short_text(&content) {
                continue;
            }
            let font = Look {
                bold: Some(is_text && !body.is_formatted()),
                italic: Some(prose == Prose::Details),
                ..Look::default()
            };
            sections.push(self.scene.body_lines(&body, look.notation(prose), &font));
        }
        sections.push(properties::lines(self.scene, self.node, &content, columns));
        sections.retain(|section| !section.iter().all(|text| line::is_blank(&text.line)));
        let lines = sections.join(&Hanging::default());
        lines.into_iter().flat_map(|text| text.wrap(columns)).collect()
    }

    fn render_scroll_notice(&self, rows_below: usize, area: Rect, buffer: &mut Buffer) {
        let Some(last_row) = area.rows().next_back() else { return };
        let theme = self.scene.theme;
        let arrow = theme.glyphs.more;
        if area.height <= LEAST_FOR_NOTICE {
            print::line_at_right(&Span::styled(arrow, theme.accent).into(), last_row, buffer);
            return;
        }
        // The notice hides one more row.
        let key = self.scene.editor.how("scroll_pane_down");
        let notice = format!("{arrow} {} more: {key} scrolls", rows_below + 1);
        Clear.render(last_row, buffer);
        line::escaped(&notice, theme.faint).render(last_row, buffer);
    }
}
