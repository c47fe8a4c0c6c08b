//! The cursor's node on the whole screen: its sheet, its pictures and a scroll bar.

use super::drawn::{Drawn, Target};
use super::scene::Scene;
use super::sheet::{self, PictureRoom, Row, Typesetter};
use super::{line, print};
use crate::editor::{Sheet, Sight};
use crate::outline::NodeId;
use crate::tui::pictures::{self, Gallery, PictureKey, Showing};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::Max;
use ratatui::layout::{Margin, Offset, Rect};
use ratatui::widgets::{Scrollbar, ScrollbarOrientation, ScrollbarState, StatefulWidget};

/// Longer rows are hard to read.
const WIDEST: u16 = 100;
/// From this width on, the margins are two columns wide and not one.
const ROOMY: u16 = 60;
/// A picture leaves this many rows of the screen to its name and what follows.
const ROWS_BESIDE_PICTURE: u16 = 2;

pub struct PageView<'a> {
    pub scene: &'a Scene<'a>,
    pub node: NodeId,
    /// Without it, pictures are only named.
    pub gallery: Option<&'a mut Gallery>,
}

impl StatefulWidget for PageView<'_> {
    type State = Drawn;

    fn render(mut self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let scene = self.scene;
        let margin = if area.width >= ROOMY { 2 } else { 1 };
        let text_area = area.inner(Margin::new(margin, 0)).centered_horizontally(Max(WIDEST));
        let sheet = &Sheet::of(&scene.editor.document, self.node);
        let most_rows = area.height.saturating_sub(ROWS_BESIDE_PICTURE).max(1);
        let pictures =
            self.gallery.as_deref_mut().map(|gallery| PictureRoom { gallery, most_rows });
        let typesetter = Typesetter { scene, sheet, pictures };
        let mut rows = sheet::rows(typesetter, text_area.width.into(), |_| true);
        if rows.is_empty() {
            rows.push(Row::of(line::escaped("(empty)", scene.theme.faint)));
        }
        // An empty row keeps the title off the header, and scrolls away with it.
        rows.insert(0, Row::default());

        drawn.add_target(area, Target::Pane);
        let sight = sheet::render(&rows, scene.editor, text_area, buffer, drawn);
        if !scene.has_overlay() {
            self.render_pictures(sheet, &rows, sight.scroll, text_area, buffer);
        }
        self.render_scroll_bar(sight, area, buffer);
        drawn.fit.page = area.height.max(1).into();
        drawn.fit.first_row = scene.editor.view.anchor;
        drawn.scroll_region = text_area;
    }
}

impl PageView<'_> {
    fn render_pictures(
        &mut self,
        sheet: &Sheet,
        rows: &[Row],
        scroll: usize,
        area: Rect,
        buffer: &mut Buffer,
    ) {
        let Scene { editor, theme, .. } = *self.scene;
        let Some(gallery) = self.gallery.as_deref_mut() else { return };
        for (number, row) in rows.iter().enumerate().take(scroll + usize::from(area.height)) {
            for picture in &row.pictures {
                let corner = Offset::new(picture.column as i32, number as i32 - scroll as i32);
                let size = picture.size;
                let area = print::clip(area, corner, size.width.into(), size.height.into());
                if area.is_empty() || area.width < size.width {
                    continue;
                }
                let key = PictureKey::new(editor, sheet, picture.line, picture.index);
                let showing = Showing { area, rows_above: scroll.saturating_sub(number) as u16 };
                if let Err(cause) = gallery.draw(&key, editor, theme, showing, buffer) {
                    let source = &sheet.lines[picture.line].passage.pictures[picture.index];
                    let words = line::escaped(&pictures::complaint(source, &cause), theme.faint);
                    print::lines(
                        &line::Hanging::flush(words).wrap(area.width.into()),
                        area,
                        buffer,
                    );
                }
            }
        }
    }

    fn render_scroll_bar(&self, sight: Sight, area: Rect, buffer: &mut Buffer) {
        if sight.most_scroll == 0 || area.is_empty() {
            return;
        }
        let theme = self.scene.theme;
        let bar = Scrollbar::new(ScrollbarOrientation::VerticalRight)
            .begin_symbol(None)
            .end_symbol(None)
            .track_symbol(None)
            .thumb_symbol(theme.glyphs.lines.vertical)
            .thumb_style(theme.accent);
        let mut state = ScrollbarState::new(sight.most_scroll + 1).position(sight.scroll);
        bar.render(area, buffer, &mut state);
    }
}
