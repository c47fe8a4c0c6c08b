//! A list to pick from, in a box over the views.

use super::drawn::{Drawn, Target};
use super::field::InputField;
use super::{line, print};
use crate::editor::Picker;
use crate::text;
use crate::tui::theme::Theme;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Padding, StatefulWidget, Widget};

const LARGEST: Size = Size::new(88, 18);
/// The two borders and the query.
const ROWS_BESIDE_ITEMS: usize = 3;
const GLYPH_COLUMNS: usize = 3;

pub struct PickerDialog<'a> {
    pub picker: &'a Picker,
    pub theme: &'a Theme,
}

impl StatefulWidget for PickerDialog<'_> {
    type State = Drawn;

    fn render(self, body: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let area = self.area_in(body);
        let block = self.block(area.width);
        let [query_row, list] = Layout::vertical([Length(1), Fill(1)]).areas(block.inner(area));
        let [sign_area, query_area] = Layout::horizontal([Length(2), Fill(1)]).areas(query_row);

        print::clear(area, buffer);
        block.render(area, buffer);
        Span::styled(">", self.theme.accent).render(sign_area, buffer);
        InputField(&self.picker.input).render(query_area, buffer, &mut drawn.cursor);
        let first_rank = (self.picker.selected + 1).saturating_sub(list.height.into());
        for (rank, row) in (first_rank..).zip(list.rows()) {
            self.render_item(rank, row, buffer, drawn);
        }
    }
}

impl PickerDialog<'_> {
    /// Centred, and nearer the top than the bottom.
    fn area_in(&self, body: Rect) -> Rect {
        let width = body.width.min(LARGEST.width);
        let most_rows = body.height.min(LARGEST.height);
        let height = (self.picker.loaded() + ROWS_BESIDE_ITEMS).min(most_rows.into()) as u16;
        Rect::new(
            body.x + (body.width - width) / 2,
            body.y + (body.height - height) / 4,
            width,
            height,
        )
    }

    /// The border, with the title above and the number of matches below.
    fn block(&self, width: u16) -> Block<'static> {
        let theme = self.theme;
        let rule = Span::styled(theme.glyphs.lines.horizontal, theme.accent);
        let words = line::escaped(&format!(" {} ", self.picker.title), Style::new().bold());
        let mut title = Line::from(rule.clone());
        title.extend(line::shorten(words, width.saturating_sub(4).into()));
        let more = if self.picker.is_busy() { "+" } else { "" };
        let count = Span::styled(format!(" {}{more} ", self.picker.matches), theme.faint);
        Block::bordered()
            .border_set(theme.glyphs.border())
            .border_style(theme.accent)
            .padding(Padding::horizontal(1))
            .title_style(Style::reset())
            .title_top(title)
            .title_bottom(Line::from_iter([count, rule]).right_aligned())
    }

    fn render_item(&self, rank: usize, row: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let Some(item) = self.picker.choice(rank, self.theme.glyphs.crumb) else { return };
        let mut label = Line::from(line::escaped(&item.label, Style::new()));
        if rank == self.picker.selected {
            line::select(&mut label);
        }
        let mut left = Line::default();
        if !item.glyph.is_empty() {
            let padding = GLYPH_COLUMNS.saturating_sub(text::width(&item.glyph)).max(1);
            left.extend([line::escaped(&item.glyph, Style::new()), line::spaces(padding)]);
        }
        left.extend(label);
        left.extend([line::spaces(2), line::escaped(&item.detail, self.theme.faint)]);
        let aside = Line::from(line::escaped(&item.aside, self.theme.accent));
        let room = usize::from(row.width).saturating_sub(line::width(&aside) + 1);
        print::line(&line::shorten(left, room), row, buffer);
        print::line_at_right(&aside, row, buffer);
        drawn.add_target(row, Target::Choice(rank));
    }
}
