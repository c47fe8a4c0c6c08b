//! The pictures of the page that is being read. Laying out a page reads only their sizes. One is
//! decoded when it first comes into sight, and forgotten when the page is left.

mod decode;
mod encode;
mod graphics;

pub use graphics::Graphics;

use super::backend::Graphic;
use super::theme::Theme;
use crate::editor::{Editor, Sheet};
use crate::storage;
use decode::Pixels;
use encode::{Encoded, Fit};
use graphics::Method;
use image::RgbaImage;
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

const TOO_FEW_COLOURS: &str = "this terminal has no graphics, and lacks 256 colours or Unicode";

pub struct Gallery {
    pub graphics: Graphics,
    pictures: HashMap<PictureKey, Picture>,
    /// What this frame needs painted over its cells.
    painted: Vec<Graphic>,
}

/// A picture that a page shows twice is two pictures here, since their parts in sight differ.
#[derive(PartialEq, Eq, Hash)]
pub struct PictureKey {
    folder: PathBuf,
    source: String,
    line: usize,
    index: usize,
}

/// Where a picture is drawn, and how many of its rows have scrolled off above that.
#[derive(Clone, Copy)]
pub struct Showing {
    pub area: Rect,
    pub rows_above: u16,
}

struct Picture {
    /// Or why it cannot be shown, in words for the reader.
    natural_size: Result<Pixels, String>,
    /// As it was last laid out.
    fit: Option<Fit>,
    is_on_page: bool,
    decoded: Option<Bitmap>,
    kitty_id: u32,
}

struct Bitmap {
    fit: Fit,
    pixels: RgbaImage,
    /// The rows that were last in sight, from the first up to the last.
    part: Option<(std::ops::Range<u16>, Encoded)>,
}

/// What is shown in place of a picture.
pub fn complaint(source: &str, cause: &str) -> String {
    let path = if source.starts_with("data:") { "embedded picture" } else { source };
    format!("{path}: {cause}")
}

impl PictureKey {
    pub fn new(editor: &Editor, sheet: &Sheet, line: usize, index: usize) -> Self {
        let source = sheet.lines[line].passage.pictures[index].clone();
        Self { folder: editor.file.folder().to_owned(), source, line, index }
    }

    fn read(&self, editor: &Editor) -> anyhow::Result<Arc<[u8]>> {
        Ok(storage::read_picture(&editor.document, &self.folder, &self.source)?)
    }
}

impl Gallery {
    pub fn new(graphics: Graphics) -> Self {
        Self { graphics, pictures: HashMap::new(), painted: Vec::new() }
    }

    /// The cells that a picture takes in `room`, or why it cannot be shown.
    pub fn measure(
        &mut self,
        key: PictureKey,
        editor: &Editor,
        theme: &Theme,
        room: Size,
    ) -> Result<Size, String> {
        let picture = self.pictures.entry(key).or_insert_with_key(|key| Picture::new(key, editor));
        picture.is_on_page = true;
        let natural_size = picture.natural_size.clone()?;
        let method = self.graphics.method();
        if method == Method::HalfBlocks && !theme.has_pixels() {
            return Err(TOO_FEW_COLOURS.to_owned());
        }
        Ok(picture.fit.insert(Fit::new(natural_size, room, method)).cells)
    }

    /// Draws a picture as it was last measured.
    pub fn draw(
        &mut self,
        key: &PictureKey,
        editor: &Editor,
        theme: &Theme,
        showing: Showing,
        buffer: &mut Buffer,
    ) -> Result<(), String> {
        let Some(picture) = self.pictures.get_mut(key) else { return Ok(()) };
        let area = showing.area;
        match picture.encoded(key, editor, theme, showing) {
            Ok(Encoded::Cells(cells)) => {
                for (position, cell) in area.positions().zip(&cells.content) {
                    buffer[position].clone_from(cell);
                }
            }
            Ok(Encoded::Sequence(sequence)) => {
                self.painted.push(Graphic { area, sequence: sequence.clone() });
            }
            Err(error) => {
                picture.natural_size = Err(error.to_string());
                return Err(error.to_string());
            }
        }
        Ok(())
    }

    /// Forgets the pictures that the frame's page did not have, and returns what is to be painted.
    pub fn finish_frame(&mut self) -> Vec<Graphic> {
        self.pictures.retain(|_, picture| std::mem::take(&mut picture.is_on_page));
        std::mem::take(&mut self.painted)
    }
}

impl Picture {
    fn new(key: &PictureKey, editor: &Editor) -> Self {
        let natural_size = key.read(editor).and_then(|bytes| Ok(decode::natural_size(&bytes)?));
        Self {
            natural_size: natural_size.map_err(|error| error.to_string()),
            fit: None,
            is_on_page: true,
            decoded: None,
            // It is sent as a colour, and so has 24 bits.
            kitty_id: fastrand::u32(1..1 << 24),
        }
    }

    fn encoded(
        &mut self,
        key: &PictureKey,
        editor: &Editor,
        theme: &Theme,
        showing: Showing,
    ) -> anyhow::Result<&Encoded> {
        let fit = self.fit.ok_or_else(|| anyhow::anyhow!("it has not been laid out"))?;
        let decoded = match self.decoded.take() {
            Some(decoded) if decoded.fit == fit => decoded,
            _ => {
                Bitmap { fit, pixels: decode::pixels(&key.read(editor)?, fit.pixels)?, part: None }
            }
        };
        let decoded = self.decoded.insert(decoded);
        let rows = showing.rows_above..showing.rows_above + showing.area.height;
        let encoded = match decoded.part.take() {
            Some((earlier, encoded)) if earlier == rows => encoded,
            _ => fit.encode(&decoded.pixels, rows.clone(), self.kitty_id, theme)?,
        };
        Ok(&decoded.part.insert((rows, encoded)).1)
    }
}
