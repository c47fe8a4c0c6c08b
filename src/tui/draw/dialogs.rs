//! What is drawn over the views: lists to pick from, and pages to read.

use super::canvas::Canvas;
use super::line::Line;
use super::{Marks, Scene, Target, field};
use crate::editor::{Picker, Viewer};
use crate::text;
use crate::tui::theme::Glyphs;
use ratatui::layout::Margin;
use ratatui::style::Style;

const PICKER_SIZE: (usize, usize) = (88, 18);

/// Draws a border round a box given as x, y, width and height.
pub fn frame(
    canvas: &mut Canvas,
    (x, y, width, height): (i32, i32, i32, i32),
    glyphs: &Glyphs,
    style: Style,
) {
    let rule = glyphs.rule.repeat((width - 2).max(0) as usize);
    canvas.text(x, y, &[glyphs.lines[10], &rule, glyphs.lines[6]].concat(), style);
    canvas.text(x, y + height - 1, &[glyphs.lines[9], &rule, glyphs.lines[5]].concat(), style);
    for y in y + 1..y + height - 1 {
        canvas.text(x, y, glyphs.guide, style);
        canvas.text(x + width - 1, y, glyphs.guide, style);
    }
}

pub fn draw_picker(scene: &Scene, picker: &Picker, canvas: &mut Canvas, marks: &mut Marks) {
    let (theme, width, height) = (
        scene.theme,
        canvas.width().min(PICKER_SIZE.0),
        canvas.height().min(PICKER_SIZE.1).min(picker.loaded() + 3),
    );
    let area = canvas.clip(
        (canvas.width() - width) as i32 / 2,
        (canvas.height() - height) as i32 / 4,
        width,
        height,
    );
    let mut canvas = canvas.within(area);
    canvas.clear();
    frame(&mut canvas, (0, 0, width as i32, height as i32), theme.glyphs, theme.accent);
    canvas.line(
        2,
        0,
        &Line::styled(&format!(" {} ", picker.title), Style::new().bold())
            .shortened(width.saturating_sub(4)),
    );
    let count = format!(" {}{} ", picker.matches, if picker.is_busy() { "+" } else { "" });
    canvas.text(width as i32 - 2 - count.len() as i32, height as i32 - 1, &count, theme.faint);
    let mut canvas = canvas.within(area.inner(Margin::new(2, 1)));
    canvas.text(0, 0, ">", theme.accent);
    marks.cursor = field::draw(&picker.input, &mut canvas.within(canvas.clip(2, 0, width, 1)));
    let skipped = (picker.selected + 2).saturating_sub(canvas.height());
    for (y, rank) in (1..canvas.height() as i32).zip(skipped..) {
        let Some(item) = picker.item(rank, theme.glyphs.crumb) else { break };
        let mut label = Line::styled(&item.label, Style::new());
        if rank == picker.selected {
            label.select();
        }
        let (mut line, aside) = (Line::default(), Line::styled(&item.aside, theme.accent));
        if !item.glyph.is_empty() {
            line.push(&item.glyph, Style::new()).push(
                &" ".repeat(3usize.saturating_sub(text::width(&item.glyph)).max(1)),
                Style::new(),
            );
        }
        line.append(&label).push("  ", Style::new()).push(&item.detail, theme.faint);
        canvas.line(0, y, &line.shortened(canvas.width().saturating_sub(aside.width() + 1)));
        canvas.line(canvas.width() as i32 - aside.width() as i32, y, &aside);
        marks.targets.push((canvas.clip(0, y, width, 1), Target::Choice(rank)));
    }
}

/// Returns how far the page is scrolled, which is never past its end.
pub fn draw_viewer(
    scene: &Scene,
    viewer: &Viewer,
    canvas: &mut Canvas,
    marks: &mut Marks,
) -> usize {
    canvas.clear();
    let end = canvas.text(1, 0, viewer.title, scene.theme.accent.bold());
    if viewer.is_typing || !viewer.query.text().is_empty() {
        let x = canvas.text(end + 2, 0, "/", scene.theme.accent);
        marks.cursor =
            field::draw(&viewer.query, &mut canvas.within(canvas.clip(x, 0, canvas.width(), 1)))
                .filter(|_| viewer.is_typing);
    }
    let (page, width) = (canvas.height().saturating_sub(1), canvas.width().saturating_sub(2));
    let wrap = |rich: &crate::text::rich::RichLine| {
        let mut line = Line::default();
        for span in &rich.spans {
            line.push(&span.text, scene.theme.rich(&span.style, None, None));
        }
        line.hang = rich.hang;
        line.wrap(width, usize::MAX)
    };
    let rows: Vec<_> = viewer
        .lines()
        .into_iter()
        .flat_map(wrap)
        .take(viewer.scroll.saturating_add(page))
        .collect();
    let scroll = rows.len().saturating_sub(page);
    canvas.lines(1, 1, &rows[scroll..]);
    scroll
}
