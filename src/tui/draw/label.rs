//! A node as it is written in either view: icons, number, text, and marks for what else it has.

use super::Scene;
use super::line::Line;
use crate::outline::{Content, Look, NodeId, Prose, icons, now};
use crate::text;
use crate::text::rich::{Body, Notation};
use ratatui::style::{Modifier, Style};

pub struct Label {
    pub lines: Vec<Line>,
    pub look: Look,
    pub is_summary: bool,
    pub is_locked: bool,
}

impl Scene<'_> {
    /// Formatted text as lines, with what is searched for highlighted.
    pub fn body(&self, body: &Body, notation: Notation, look: &Look) -> Vec<Line> {
        let flags = [
            (look.bold, Modifier::BOLD),
            (look.italic, Modifier::ITALIC),
            (look.strike, Modifier::CROSSED_OUT),
        ];
        let font: Modifier = flags
            .into_iter()
            .filter(|(flag, _)| *flag == Some(true))
            .map(|(_, modifier)| modifier)
            .collect();
        let line = |rich: crate::text::rich::RichLine| {
            let mut line = Line::default();
            line.hang = rich.hang;
            for span in &rich.spans {
                line.push(
                    &span.text,
                    self.theme.rich(&span.style, look.colour, look.background).add_modifier(font),
                );
            }
            line.highlight(&self.patterns, self.theme.found);
            line
        };
        body.lines(notation).into_iter().map(line).collect()
    }

    /// At most `most` rows of `columns` each; the side pane has whatever that leaves out.
    pub fn label(&self, node: NodeId, columns: usize, most: usize) -> Label {
        let (document, view) = (&self.editor.document, &self.editor.view);
        let content = document.content(node);
        let look = document.look(node, &content);
        let mut lines = self.body(&content.text, look.notation(Prose::Text), &look);
        if let Some(note) = content.note.as_ref().filter(|_| content.note_follows_text) {
            lines.extend(self.body(note, Notation::Ordinary, &Look { italic: Some(true), ..look }));
        }
        lines.retain(|line| !line.is_blank());
        if lines.is_empty() {
            let image = content
                .image
                .as_ref()
                .map(|image| format!("[image: {}]", image.rsplit('/').next().unwrap_or(image)));
            lines.push(Line::styled(
                image.as_deref().unwrap_or(if content.icons.is_empty() { "(empty)" } else { " " }),
                self.theme.faint,
            ));
        }
        if view.filter.as_ref().is_some_and(|filter| !filter.hits.contains(node)) {
            lines.iter_mut().for_each(|line| line.restyle(|_| self.theme.faint));
        }
        if view.cursor == Some(node) {
            lines.iter_mut().for_each(Line::select);
        }
        let mut first = self.prefix(node, &content, &look);
        first.hang = first.width() + lines[0].hang;
        let indent = Line::styled(&" ".repeat(first.width().min(columns / 2)), Style::new());
        let mut rows = Vec::new();
        for (index, line) in lines.iter().enumerate().take(most + 1) {
            let mut whole = if index == 0 { std::mem::take(&mut first) } else { indent.clone() };
            whole.hang = whole.hang.max(whole.width() + line.hang);
            whole.append(line);
            rows.extend(whole.wrap(columns, most + 1));
        }
        let mut suffix = self.suffix(node, &content);
        if rows.len() > most {
            rows.truncate(most);
            suffix = Line::styled("…", self.theme.faint).append(&suffix).clone();
        }
        // In a map, marks hang over the edge rather than take a row.
        match rows.last_mut().filter(|last| {
            view.is_map || suffix.is_blank() || last.width() + suffix.width() <= columns
        }) {
            Some(last) => {
                last.append(&suffix);
            }
            None => rows.extend(suffix.wrap(columns, 2)),
        }
        Label {
            lines: rows,
            look,
            is_summary: content.is_summary,
            is_locked: content.ciphertext.is_some() && document.is_locked(node),
        }
    }

    fn prefix(&self, node: NodeId, content: &Content, look: &Look) -> Line {
        let (document, theme, mut line) = (&self.editor.document, self.theme, Line::default());
        let lock = match document.is_unlocked(node) {
            true => Some(theme.glyphs.unlocked),
            false => content.ciphertext.as_ref().map(|_| theme.glyphs.locked),
        };
        for glyph in lock
            .into_iter()
            .chain((content.is_alarm || content.reminder.is_some()).then_some(theme.glyphs.bell))
        {
            line.push(glyph, Style::new()).push(" ", Style::new());
        }
        for name in document.style_icons(node, content).chain(&content.icons) {
            let glyph = icons::glyph(name, theme.is_ascii);
            line.push(
                &glyph,
                if glyph.starts_with('[') && !theme.is_ascii { theme.faint } else { Style::new() },
            )
            .push(" ", Style::new());
        }
        if look.numbered == Some(true) {
            line.push(&document.number(node), theme.faint).push(" ", Style::new());
        }
        line
    }

    fn suffix(&self, node: NodeId, content: &Content) -> Line {
        let (document, theme, glyphs) = (&self.editor.document, self.theme, self.theme.glyphs);
        let is_found =
            |words: &str| self.patterns.iter().any(|pattern| pattern.regex.is_match(words));
        let mut prose = content
            .details
            .iter()
            .chain(content.note.iter().filter(|_| !content.note_follows_text))
            .peekable();
        let has_rows =
            !content.attributes.is_empty() && document.abilities().fixed_attributes.is_empty();
        // A mark lights up when the hit is in what it stands for.
        let marks = [
            (
                prose.peek().is_some(),
                glyphs.note,
                !self.patterns.is_empty() && prose.any(|body| is_found(&body.plain())),
            ),
            (
                has_rows,
                glyphs.attributes,
                content.attributes.iter().any(|row| is_found(&row.name) || is_found(&row.value)),
            ),
            (content.link.is_some(), glyphs.link, content.link.as_deref().is_some_and(is_found)),
            (!content.connectors.is_empty(), glyphs.connector, false),
            (content.image.is_some() && !content.text.source().is_empty(), "image", false),
            (!document.copies(node).is_empty(), "clone", false),
            (content.is_free, "free", false),
            (content.reminder.is_some_and(|time| time <= now()), "due", true),
        ];
        let marks = marks.into_iter().filter(|mark| mark.0).map(|(_, glyph, is_lit)| {
            (glyph.to_owned(), if is_lit { theme.found } else { theme.faint })
        });
        let tags = content.tags.iter().map(|tag| {
            (
                format!("#{}", text::shorten(tag, 24)),
                if is_found(tag) { theme.found } else { theme.accent },
            )
        });
        let tally = document.tally(node).map(|(done, all)| {
            (format!("{done}/{all}"), if done == all { theme.added } else { theme.accent })
        });
        let folded = if self.editor.view.is_map { glyphs.folded } else { "" };
        let hidden = self
            .rows
            .is_folded(node)
            .then(|| (format!("{folded}{}", document.descendant_count(node)), theme.faint));
        let mut line = Line::default();
        for (index, (text, style)) in marks.chain(tags).chain(tally).chain(hidden).enumerate() {
            line.push(
                if index == 0 && !self.editor.view.is_map { "  " } else { " " },
                Style::new(),
            )
            .push(&text, style);
        }
        line
    }
}
