//! A node as it is written in either view: icons, number, text, and marks for what else it has.

use super::line::{self, Hanging};
use super::scene::Scene;
use crate::outline::{Content, Look, NodeId, Prose, icons};
use crate::text;
use crate::text::rich::Notation;
use percent_encoding::percent_decode_str;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

const LONGEST_TAG: usize = 24;
/// In columns.
const LONGEST_MINIMISED: usize = 100;

pub struct Label {
    pub lines: Vec<Line<'static>>,
    pub look: Look,
    pub is_summary: bool,
    pub is_locked: bool,
}

impl Label {
    /// The text gets at most `most_rows`; the page has whatever that leaves out.
    pub fn new(scene: &Scene, node: NodeId, columns: usize, most_rows: usize) -> Self {
        let document = &scene.editor.document;
        let content = document.content(node);
        let look = document.look(node, &content);
        let prefix = prefix(scene, node, &content, &look);
        let text = text_lines(scene, node, &content, &look);
        // One row too many shows that something is left out.
        let mut lines = wrap_after(prefix, text, columns, most_rows + 1);
        let mut suffix = suffix(scene, node, &content);
        if lines.len() > most_rows {
            lines.truncate(most_rows);
            suffix.spans.insert(0, Span::styled("…", scene.theme.faint));
        }
        // In a map, marks hang over the edge rather than take a row.
        if let Some(last) = lines.last_mut()
            && (scene.editor.view.is_map
                || line::is_blank(&suffix)
                || line::width(last) + line::width(&suffix) <= columns)
        {
            last.extend(suffix);
        } else {
            lines.extend(Hanging::flush(suffix).wrap_at_most(columns, 2));
        }
        let is_locked = content.ciphertext.is_some() && document.is_locked(node);
        Self { lines, look, is_summary: content.is_summary, is_locked }
    }
}

/// Wraps lines so that they all start where the prefix of the first ends.
fn wrap_after(
    prefix: Line<'static>,
    lines: Vec<Hanging>,
    columns: usize,
    most_rows: usize,
) -> Vec<Line<'static>> {
    let margin = line::width(&prefix).min(columns / 2);
    let mut prefix = Some(prefix);
    let mut rows = Vec::new();
    for text in lines.into_iter().take(most_rows) {
        let mut line = prefix.take().unwrap_or_else(|| line::spaces(margin).into());
        let indent = line::width(&line) + text.indent;
        line.extend(text.line);
        rows.extend(Hanging { line, indent }.wrap_at_most(columns, most_rows));
    }
    rows
}

/// At least one line, and no empty ones.
fn text_lines(scene: &Scene, node: NodeId, content: &Content, look: &Look) -> Vec<Hanging> {
    let view = &scene.editor.view;
    let text = scene.editor.document.shown(node, content, Prose::Text).unwrap_or_default();
    let mut lines = scene.body_lines(&text, look.notation(Prose::Text), look);
    if content.note_follows_text
        && let Some(note) = &content.note
    {
        let italic = Look { italic: Some(true), ..*look };
        lines.extend(scene.body_lines(note, Notation::Ordinary, &italic));
    }
    lines.retain(|text| !line::is_blank(&text.line));
    if look.minimised == Some(true) {
        minimise(&mut lines, scene.theme.faint);
    }
    if lines.is_empty() {
        lines.push(Hanging::flush(line::escaped(&placeholder(scene, content), scene.theme.faint)));
    }
    let is_only_context = view.filter.as_ref().is_some_and(|filter| !filter.hits.contains(node));
    for text in &mut lines {
        if is_only_context {
            for span in &mut text.line.spans {
                span.style = scene.theme.faint;
            }
        }
        if view.cursor == Some(node) {
            line::select(&mut text.line);
        }
    }
    lines
}

/// Keeps the start of the first line.
fn minimise(lines: &mut Vec<Hanging>, mark_style: Style) {
    let has_more = lines.len() > 1;
    lines.truncate(1);
    let Some(first) = lines.first_mut() else { return };
    if line::width(&first.line) > LONGEST_MINIMISED {
        first.line = line::shorten(std::mem::take(&mut first.line), LONGEST_MINIMISED);
    } else if has_more {
        first.line.push_span(Span::styled("…", mark_style));
    }
}

/// Without the icon that stands for none, in a format where every node must have one.
fn icons_of<'a>(scene: &Scene, content: &'a Content) -> impl Iterator<Item = &'a String> + use<'a> {
    let none = scene.editor.document.abilities().placeholder_icon;
    content.icons.iter().filter(move |name| Some(name.as_str()) != none)
}

/// What is shown for a node without text.
fn placeholder(scene: &Scene, content: &Content) -> String {
    match &content.image {
        Some(_) if content.pictured_progress().is_some() => " ".to_owned(),
        Some(image) => {
            let name = image.rsplit('/').next().unwrap_or(image);
            format!("[image: {}]", percent_decode_str(name).decode_utf8_lossy())
        }
        None if icons_of(scene, content).next().is_none() => {
            content.equation.as_deref().map_or("(empty)".to_owned(), text::one_line)
        }
        None => " ".to_owned(),
    }
}

/// The lock, bell, progress, icons and number, each followed by a space.
fn prefix(scene: &Scene, node: NodeId, content: &Content, look: &Look) -> Line<'static> {
    let document = &scene.editor.document;
    let theme = scene.theme;
    let mut line = Line::default();
    let mut add = |span| line.extend([span, Span::raw(" ")]);
    if document.is_unlocked(node) {
        add(Span::raw(theme.glyphs.unlocked));
    } else if content.ciphertext.is_some() {
        add(Span::raw(theme.glyphs.locked));
    }
    if content.is_alarm || content.reminder.is_some() {
        add(Span::raw(theme.glyphs.bell));
    }
    let progress = content.progress();
    if let Some(percent) = progress {
        add(Span::styled(progress_sign(percent, theme.is_ascii), theme.accent));
    }
    let own_icons =
        icons_of(scene, content).filter(|name| progress.is_none() || !name.ends_with('%'));
    for name in document.style_icons(node, content).chain(own_icons) {
        let glyph = icons::glyph(name, theme.is_ascii);
        let is_name_among_pictures = glyph.starts_with('[') && !theme.is_ascii;
        add(line::escaped(&glyph, if is_name_among_pictures { theme.faint } else { Style::new() }));
    }
    if look.numbered == Some(true) && !document.is_map_root(node) {
        add(Span::styled(document.number(node), theme.faint));
    }
    line
}

/// Such as `◔ 30%`. Only none is an empty circle, and only all is a full one.
fn progress_sign(percent: u8, is_ascii: bool) -> String {
    let nearest_icon = match percent {
        _ if is_ascii => return format!("({percent}%)"),
        0 => "0%",
        1..38 => "25%",
        38..63 => "50%",
        63..100 => "75%",
        100.. => "100%",
    };
    format!("{} {percent}%", icons::glyph(nearest_icon, is_ascii))
}

/// The marks, tags and counts, each after a space.
fn suffix(scene: &Scene, node: NodeId, content: &Content) -> Line<'static> {
    let document = &scene.editor.document;
    let theme = scene.theme;
    let is_map = scene.editor.view.is_map;
    let mut parts = marks(scene, node, content);
    for tag in &content.tags {
        let style = if scene.is_search_hit(tag) { theme.found } else { theme.accent };
        parts.push(line::escaped(&format!("#{}", text::shorten(tag, LONGEST_TAG)), style));
    }
    if let Some(ticks) = document.tick_count(node) {
        let style = if ticks.done == ticks.total { theme.added } else { theme.accent };
        parts.push(Span::styled(format!("{}/{}", ticks.done, ticks.total), style));
    }
    if scene.rows.is_folded(node) {
        // The outline has a bullet to show the fold.
        let sign = if is_map { theme.glyphs.folded } else { "" };
        parts.push(Span::styled(format!("{sign}{}", document.descendant_count(node)), theme.faint));
    }
    let mut line = Line::default();
    for part in parts {
        let gap = if line.spans.is_empty() && !is_map { "  " } else { " " };
        line.extend([Span::raw(gap), part]);
    }
    line
}

/// Signs of what the node has besides its text. One lights up when a search hit is behind it.
fn marks(scene: &Scene, node: NodeId, content: &Content) -> Vec<Span<'static>> {
    let document = &scene.editor.document;
    let theme = scene.theme;
    let lit_if = |has_hit: bool| if has_hit { theme.found } else { theme.faint };
    let mut marks = Vec::new();

    let note = if content.note_follows_text { None } else { content.note.as_ref() };
    if content.details.is_some() || note.is_some() {
        let mut bodies = content.details.iter().chain(note);
        let has_hit =
            !scene.patterns.is_empty() && bodies.any(|body| scene.is_search_hit(&body.plain()));
        marks.push(Span::styled(theme.glyphs.note, lit_if(has_hit)));
    }
    if !content.attributes.is_empty() && document.abilities().fixed_attributes.is_empty() {
        let mut words = content.attributes.iter().flat_map(|row| [&row.name, &row.value]);
        let has_hit = words.any(|words| scene.is_search_hit(words));
        marks.push(Span::styled(theme.glyphs.attributes, lit_if(has_hit)));
    }
    if let Some(link) = &content.link {
        marks.push(Span::styled(theme.glyphs.link, lit_if(scene.is_search_hit(link))));
    }
    if !content.connectors.is_empty() {
        marks.push(Span::styled(theme.glyphs.connector, theme.faint));
    }
    let has_picture = content.image.is_some() && content.pictured_progress().is_none();
    if has_picture && !content.text.source().is_empty() {
        marks.push(Span::styled("image", theme.faint));
    }
    if !document.copies(node).is_empty() {
        marks.push(Span::styled("clone", theme.faint));
    }
    if content.is_free {
        marks.push(Span::styled("free", theme.faint));
    }
    if let Some(when) = content.due_date() {
        marks.push(Span::styled(format!("due {}", when.day()), lit_if(content.is_due())));
    }
    marks
}
