//! Sets one line of a sheet to a width: its margins, its wrapped words, and room for its pictures.

use super::row::{PlacedLink, PlacedPicture, Row};
use crate::editor::{Part, Sheet, SheetPlace};
use crate::text::{self, Margin, Passage};
use crate::tui::pictures::{self, Gallery, PictureKey};
use crate::tui::widgets::line::{self, Hanging};
use crate::tui::widgets::scene::Scene;
use ratatui::layout::Size;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

pub struct Typesetter<'a> {
    pub scene: &'a Scene<'a>,
    pub sheet: &'a Sheet,
    /// Without this, pictures are only named.
    pub pictures: Option<PictureRoom<'a>>,
}

pub struct PictureRoom<'a> {
    pub gallery: &'a mut Gallery,
    pub most_rows: u16,
}

impl<'a> Typesetter<'a> {
    pub(super) fn passage(&self, index: usize) -> &'a Passage {
        &self.sheet.lines[index].passage
    }

    pub(super) fn passage_rows(&mut self, index: usize, columns: usize) -> Vec<Row> {
        let margins = margins_that_fit(&self.passage(index).margins, columns);
        let room = columns - margins.iter().map(|margin| margin.width()).sum::<usize>();
        let mut rows = self.word_rows(index, room);
        rows.extend(self.picture_rows(index, room));
        if margins.is_empty() {
            return rows;
        }
        let with_margins = |(number, words): (usize, Row)| {
            let mut row = Row::default();
            for &margin in margins {
                row.push(if number == 0 { self.sign(margin) } else { self.later_sign(margin) });
            }
            row.append(words);
            row
        };
        rows.into_iter().enumerate().map(with_margins).collect()
    }

    /// The empty row between two lines. The bar of a quote that holds both runs through it.
    pub(super) fn gap(&self, above: usize, below: usize) -> Row {
        let pairs = self.passage(above).margins.iter().zip(&self.passage(below).margins);
        let shared = pairs.take_while(|(above, below)| above == below);
        Row::of(shared.map(|(&margin, _)| self.later_sign(margin)).collect::<Line>())
    }

    fn sign(&self, margin: Margin) -> Span<'static> {
        let theme = self.scene.theme;
        let sign = match margin {
            Margin::Quote => format!("{} ", theme.glyphs.lines.vertical),
            Margin::Bullet => format!("{} ", theme.glyphs.leaf),
            Margin::Number(number) => format!("{number}. "),
            Margin::Indent(columns) => return line::spaces(columns),
        };
        Span::styled(sign, theme.accent)
    }

    fn later_sign(&self, margin: Margin) -> Span<'static> {
        if margin == Margin::Quote { self.sign(margin) } else { line::spaces(margin.width()) }
    }

    fn word_rows(&self, index: usize, columns: usize) -> Vec<Row> {
        let words = self.styled_words(index);
        let hang = self.passage(index).words.hang;
        let place = |byte| SheetPlace { line: index, byte };
        let plain = line::plain(&words);
        let links = self.sheet.links_in(index);
        let mut rows = Vec::new();
        for bytes in text::wrap(&plain, columns, hang) {
            let mut row = Row::default();
            if !rows.is_empty() {
                row.push(line::spaces(hang.min(columns / 2)));
            }
            for link in links.iter().map(|link| link.stretch.bytes()) {
                let start = link.start.max(bytes.start);
                if let Some(label) = plain.get(start..link.end.min(bytes.end)) {
                    let column = line::width(&row.line) + text::width(&plain[bytes.start..start]);
                    row.links.push(PlacedLink {
                        place: place(start),
                        column,
                        width: text::width(label),
                    });
                }
            }
            row.shows.push(place(bytes.start)..place(bytes.end));
            row.line.extend(line::slice(&words, bytes));
            rows.push(row);
        }
        rows
    }

    fn styled_words(&self, index: usize) -> Line<'static> {
        let theme = self.scene.theme;
        let source = &self.sheet.lines[index];
        let style_of = |style: &_| match source.leads_to {
            // A long list in the colour of links would outshine the node itself.
            Some(_) if source.part == Part::Children => Style::new().underlined(),
            Some(_) => theme.link,
            None => theme.rich(style, None, None),
        };
        let mut words = Hanging::from_rich(&source.passage.words, style_of).line;
        line::highlight(&mut words, &self.scene.patterns, theme.found);
        if let Some(focus) = self.scene.editor.reading.focus
            && focus.stretch().start.line == index
        {
            line::restyle(&mut words, focus.stretch().bytes(), theme.chosen);
        }
        words
    }

    /// Each picture gets empty rows to be drawn in, or rows that say why it cannot be.
    fn picture_rows(&mut self, line: usize, columns: usize) -> Vec<Row> {
        let passage = self.passage(line);
        let mut rows = Vec::new();
        for (index, source) in passage.pictures.iter().enumerate() {
            match self.measure_picture(line, index, columns) {
                Some(Ok(size)) => {
                    let picture = PlacedPicture { line, index, column: 0, size };
                    rows.push(Row { pictures: vec![picture], ..Row::default() });
                    rows.extend((1..size.height).map(|_| Row::default()));
                }
                Some(Err(cause)) => {
                    let words = pictures::complaint(source, &cause);
                    let complaint = Hanging::flush(line::escaped(&words, self.scene.theme.faint));
                    rows.extend(complaint.wrap(columns).into_iter().map(Row::of));
                }
                None => {}
            }
        }
        for row in &mut rows {
            let end = SheetPlace { line, byte: passage.words.text().len() };
            row.shows.push(end..end);
        }
        rows
    }

    /// `None` where pictures are only named.
    pub(super) fn measure_picture(
        &mut self,
        line: usize,
        index: usize,
        columns: usize,
    ) -> Option<Result<Size, String>> {
        let key = PictureKey::new(self.scene.editor, self.sheet, line, index);
        let PictureRoom { gallery, most_rows } = self.pictures.as_mut()?;
        let room = Size::new(columns.try_into().unwrap_or(u16::MAX), *most_rows);
        Some(gallery.measure(key, self.scene.editor, self.scene.theme, room))
    }
}

/// The innermost margins, which leave at least half of the columns to the words.
fn margins_that_fit(mut margins: &[Margin], columns: usize) -> &[Margin] {
    let mut width: usize = margins.iter().map(|margin| margin.width()).sum();
    while width > columns / 2
        && let Some((outermost, rest)) = margins.split_first()
    {
        width -= outermost.width();
        margins = rest;
    }
    margins
}
