//! The side pane: all that the cursor's node says, or the note or table being edited.

use super::Scene;
use super::canvas::Canvas;
use super::line::Line;
use crate::editor::Table;
use crate::outline::{Content, Look, NodeId, Prose, format_time};
use crate::text;
use ratatui::style::Style;

const WIDEST_NAME: usize = 16;
/// A pane with no more rows than this cannot spare one to say that it scrolls.
const LEAST_FOR_NOTICE: usize = 4;

/// Whether the pane would say more of the node than its row does.
pub fn has_news(content: &Content) -> bool {
    let Content { note, details, link, image, reminder, attributes, connectors, facts, .. } =
        content;
    let has_prose = note.is_some() || details.is_some() || content.text.plain().len() > 120;
    has_prose
        || link.is_some()
        || image.is_some()
        || reminder.is_some()
        || attributes.len() + connectors.len() + facts.len() > 0
}

/// Draws from `scroll` on, and returns how far it could be scrolled.
pub fn draw(scene: &Scene, node: NodeId, canvas: &mut Canvas, is_brief: bool) -> usize {
    let (document, width) = (&scene.editor.document, canvas.width());
    let content = document.content(node);
    let look = document.look(node, &content);
    let mut sections = Vec::new();
    for prose in Prose::ALL {
        let own = Look {
            bold: Some(prose == Prose::Text && !content.text.is_formatted()),
            italic: Some(prose == Prose::Details),
            ..Look::default()
        };
        let body = content
            .prose(prose)
            .filter(|body| !(is_brief && prose == Prose::Text && body.plain().len() <= 120));
        sections.extend(body.map(|body| scene.body(body, look.notation(prose), &own)));
    }
    sections.push(table(scene, &rows(scene, node, &content), width));
    sections.retain(|lines| !lines.iter().all(Line::is_blank));
    let lines: Vec<_> = sections
        .join(&Line::default())
        .into_iter()
        .flat_map(|line| line.wrap(width, usize::MAX))
        .collect();
    let scroll = scene.editor.view.pane_scroll.min(lines.len().saturating_sub(canvas.height()));
    canvas.lines(0, 0, lines.iter().skip(scroll).take(canvas.height()));
    let (hidden, last) =
        (lines.len().saturating_sub(scroll + canvas.height()), canvas.height() as i32 - 1);
    if hidden > 0 && canvas.height() > LEAST_FOR_NOTICE {
        canvas.within(canvas.clip(0, last, width, 1)).clear();
        let more = format!(
            "{} {} more: {} scrolls",
            scene.theme.glyphs.more,
            hidden + 1,
            scene.editor.how("scroll_pane_down")
        );
        canvas.text(0, last, &more, scene.theme.faint);
    } else if hidden > 0 {
        canvas.text(width as i32 - 1, last, scene.theme.glyphs.more, scene.theme.accent);
    }
    scroll
}

/// Names, values, and the style of each value.
fn rows(scene: &Scene, node: NodeId, content: &Content) -> Vec<(String, String, Style)> {
    let (document, theme, plain) = (&scene.editor.document, scene.theme, Style::new());
    let named = |id: &str| {
        document
            .find_id(id)
            .map_or_else(|| format!("{id} (missing)"), |target| document.title(target))
    };
    let labelled = |title: String, label: String| {
        if label.is_empty() { title } else { format!("{title} ({label})") }
    };
    let mut rows: Vec<_> =
        content.attributes.iter().map(|row| (row.name.clone(), row.value.clone(), plain)).collect();
    let mut add = |name: &str, values: &mut dyn Iterator<Item = String>, style| {
        rows.extend(values.map(|value| (name.to_owned(), value, style)))
    };
    add(
        "link",
        &mut content.link.iter().map(|link| {
            link.strip_prefix('#').filter(|id| !id.starts_with("at(")).map_or(link.clone(), named)
        }),
        theme.link,
    );
    add(
        "to",
        &mut content.connectors.iter().map(|found| labelled(named(&found.target), found.label())),
        plain,
    );
    add(
        "from",
        &mut document
            .incoming(node)
            .into_iter()
            .map(|(source, found)| labelled(document.title(source), found.label())),
        plain,
    );
    add(
        "tags",
        &mut Some(content.tags.join(", ")).filter(|tags| !tags.is_empty()).into_iter(),
        theme.accent,
    );
    add("image", &mut content.image.iter().cloned(), theme.link);
    add("reminder", &mut content.reminder.into_iter().map(format_time), plain);
    content
        .facts
        .iter()
        .for_each(|(name, value)| add(name, &mut [value.clone()].into_iter(), plain));
    let styles = content.style.iter().map(|key| {
        document
            .info()
            .styles
            .iter()
            .find(|style| style.key == *key)
            .and_then(|style| style.title.clone())
            .unwrap_or(key.clone())
    });
    add("style", &mut styles.into_iter(), theme.faint);
    let copies = Some(document.copies(node).len()).filter(|&count| count > 0);
    add(
        "clone",
        &mut copies.map(|count| format!("one of {} copies", count + 1)).into_iter(),
        theme.faint,
    );
    add("created", &mut content.created.into_iter().map(format_time), theme.faint);
    add("modified", &mut content.modified.into_iter().map(format_time), theme.faint);
    rows
}

fn table(scene: &Scene, rows: &[(String, String, Style)], width: usize) -> Vec<Line> {
    let column = rows
        .iter()
        .map(|(name, ..)| text::width(name))
        .max()
        .unwrap_or(0)
        .min(WIDEST_NAME)
        .min(width / 3)
        + 2;
    let mut lines = Vec::new();
    for (name, value, style) in rows {
        let mut name = Line::styled(name, scene.theme.faint);
        if name.width() + 2 > column {
            lines.push(std::mem::take(&mut name));
        }
        for part in value.split('\n') {
            let line = lines.push_mut(std::mem::take(&mut name));
            let padding = " ".repeat(column - line.width());
            line.push(&padding, scene.theme.faint).push(part, *style).hang = column;
        }
    }
    lines.iter_mut().for_each(|line| line.highlight(&scene.patterns, scene.theme.found));
    lines
}

pub fn draw_table(scene: &Scene, table: &Table, canvas: &mut Canvas) {
    canvas.text(0, 0, table.title(), scene.theme.accent.bold());
    let rows = table.rows(&scene.editor.document);
    if rows.is_empty() {
        canvas.text(0, 1, "None yet: o adds one.", scene.theme.faint);
    }
    let column =
        rows.iter().map(|row| text::width(&row.name)).max().unwrap_or(0).min(canvas.width() / 2);
    let selected = table.selected.min(rows.len().saturating_sub(1));
    let skipped = (selected + 2).saturating_sub(canvas.height());
    for (y, (index, row)) in (1..).zip(rows.iter().enumerate().skip(skipped)) {
        let mut line = Line::styled(&row.name, Style::new().bold()).shortened(column);
        let padding = " ".repeat((column + 2).saturating_sub(line.width()));
        line.push(&padding, Style::new()).push(&text::one_line(&row.value), Style::new());
        if index == selected {
            line.select();
        }
        canvas.line(0, y, &line.shortened(canvas.width()));
    }
}
