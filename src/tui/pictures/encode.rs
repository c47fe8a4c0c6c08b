//! How large a picture is shown, and its rows in sight as ratatui-image encodes them.

use super::decode::Pixels;
use super::graphics::{Method, Protocol};
use crate::text::rich::Rgb;
use crate::tui::theme::Theme;
use image::{DynamicImage, RgbaImage, imageops};
use ratatui::buffer::Buffer;
use ratatui::layout::Size;
use ratatui::style::Color;
use ratatui::widgets::Widget;
use ratatui_image::Image;
use ratatui_image::errors::Errors;
use ratatui_image::protocol::{
    self, halfblocks::Halfblocks, iterm2::Iterm2, kitty::Kitty, sixel::Sixel,
};
use std::ops::Range;
use std::rc::Rc;

const HALF_BLOCK_CELL: Size = Size::new(1, 2);
/// At its true size on the screen, an icon would be two half blocks wide.
const LARGEST_HALF_BLOCK_SCALE: f64 = 0.5;
/// xterm cuts off a picture that has more pixels on a side.
const LONGEST_SIDE: u32 = 1000;
/// Sixel is drawn in bands of this many pixels.
const BAND: u32 = 6;
/// Nothing is wrapped for tmux to pass on, since tmux could not then keep it in place.
const IS_FOR_TMUX: bool = false;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fit {
    method: Method,
    pub pixels: Pixels,
    pub cells: Size,
}

pub enum Encoded {
    /// Half blocks, or the placeholders at which kitty draws. They are cells like any other.
    Cells(Buffer),
    /// An escape sequence that paints over cells.
    Sequence(Rc<str>),
}

fn cell_pixels(method: Method) -> Pixels {
    let cell = match method {
        Method::HalfBlocks => HALF_BLOCK_CELL,
        Method::Graphics(_, cell) => cell,
    };
    Pixels { width: cell.width.into(), height: cell.height.into() }
}

impl Fit {
    /// As large as `room` allows, but never enlarged.
    pub fn new(natural: Pixels, room: Size, method: Method) -> Self {
        let cell = cell_pixels(method);
        let scale_for = |cells: u16, cell: u32, natural: u32| {
            f64::from((u32::from(cells) * cell).min(LONGEST_SIDE)) / f64::from(natural)
        };
        let largest = if method == Method::HalfBlocks { LARGEST_HALF_BLOCK_SCALE } else { 1.0 };
        let scale = scale_for(room.width, cell.width, natural.width)
            .min(scale_for(room.height, cell.height, natural.height))
            .min(largest);
        let scaled = |side: u32| ((f64::from(side) * scale).round() as u32).max(1);
        let mut pixels = Pixels { width: scaled(natural.width), height: scaled(natural.height) };
        if method == Method::HalfBlocks {
            pixels.height = pixels.height.next_multiple_of(cell.height);
        }
        let columns = pixels.width.div_ceil(cell.width);
        let rows = pixels.height.div_ceil(cell.height);
        Self { method, pixels, cells: Size::new(columns as u16, rows as u16) }
    }

    /// `kitty_id` is the same for every part of one picture, so that each replaces the last.
    pub fn encode(
        self,
        picture: &RgbaImage,
        rows: Range<u16>,
        kitty_id: u32,
        theme: &Theme,
    ) -> Result<Encoded, Errors> {
        let size = Size::new(self.cells.width, rows.end - rows.start);
        let part = self.crop(picture, rows);
        Ok(match self.method {
            Method::HalfBlocks => {
                let mut cells =
                    cells(&protocol::Protocol::Halfblocks(Halfblocks::new(part, size)?));
                for cell in &mut cells.content {
                    cell.fg = within_depth(cell.fg, theme);
                    cell.bg = within_depth(cell.bg, theme);
                }
                Encoded::Cells(cells)
            }
            Method::Graphics(Protocol::Kitty, _) => {
                let is_compressed = true;
                let uses_shared_memory = false;
                let kitty = Kitty::new(
                    part,
                    size,
                    kitty_id,
                    IS_FOR_TMUX,
                    is_compressed,
                    uses_shared_memory,
                );
                Encoded::Cells(cells(&protocol::Protocol::Kitty(kitty?)))
            }
            Method::Graphics(Protocol::Sixel, _) => {
                Encoded::Sequence(Sixel::new(part, size, IS_FOR_TMUX)?.data.into())
            }
            Method::Graphics(Protocol::Iterm2, _) => {
                Encoded::Sequence(Iterm2::new(part, size, IS_FOR_TMUX)?.data.into())
            }
        })
    }

    /// Whole cells, which are clear where the picture ends within them.
    fn crop(self, picture: &RgbaImage, rows: Range<u16>) -> DynamicImage {
        let cell = cell_pixels(self.method);
        let mut height = u32::from(rows.end - rows.start) * cell.height;
        if matches!(self.method, Method::Graphics(Protocol::Sixel, _)) && height > BAND {
            // A band that reached into the screen's last row would make the terminal scroll.
            height -= height % BAND;
        }
        let mut part = RgbaImage::new(u32::from(self.cells.width) * cell.width, height);
        imageops::replace(&mut part, picture, 0, -i64::from(u32::from(rows.start) * cell.height));
        part.into()
    }
}

fn cells(protocol: &protocol::Protocol) -> Buffer {
    let mut cells = Buffer::empty(protocol.size().into());
    Image::new(protocol).render(cells.area, &mut cells);
    cells
}

fn within_depth(colour: Color, theme: &Theme) -> Color {
    match colour {
        Color::Rgb(red, green, blue) => theme.pixel(Rgb(red, green, blue)),
        other => other,
    }
}
