//! From the bytes of a PNG, JPEG or GIF file to pixels of the size that is shown.

use image::imageops::{self, FilterType};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Rgba, RgbaImage};
use std::io::Cursor;

const MOST_MEGAPIXELS: u64 = 50;
/// Freeplane's page. Black lines on a clear ground would be lost on a dark terminal.
const PAGE: Rgba<u8> = Rgba([255, 255, 255, 255]);

#[derive(Debug, thiserror::Error)]
pub enum DecodeError {
    #[error("not a PNG, JPEG or GIF")]
    OtherFormat,
    #[error("{}x{} is more than {MOST_MEGAPIXELS} million pixels", .0.width, .0.height)]
    TooManyPixels(Pixels),
    #[error("it has no pixels")]
    Empty,
    #[error("damaged: {0}")]
    Damaged(#[from] ImageError),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pixels {
    pub width: u32,
    pub height: u32,
}

/// Reads no more than the header.
fn open(bytes: &[u8]) -> Result<impl ImageDecoder, DecodeError> {
    let Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Gif)) =
        image::guess_format(bytes)
    else {
        return Err(DecodeError::OtherFormat);
    };
    let decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder()?;
    let (width, height) = decoder.dimensions();
    match u64::from(width) * u64::from(height) {
        0 => Err(DecodeError::Empty),
        count if count > MOST_MEGAPIXELS * 1_000_000 => {
            Err(DecodeError::TooManyPixels(Pixels { width, height }))
        }
        _ => Ok(decoder),
    }
}

/// A camera stores a picture as its sensor lay, with a note on how to turn it.
fn orientation(decoder: &mut impl ImageDecoder) -> Orientation {
    decoder.orientation().unwrap_or(Orientation::NoTransforms)
}

fn turned(size: Pixels, orientation: Orientation) -> Pixels {
    use Orientation::*;
    match orientation {
        Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH => {
            Pixels { width: size.height, height: size.width }
        }
        NoTransforms | Rotate180 | FlipHorizontal | FlipVertical => size,
    }
}

pub fn natural_size(bytes: &[u8]) -> Result<Pixels, DecodeError> {
    let mut decoder = open(bytes)?;
    let (width, height) = decoder.dimensions();
    Ok(turned(Pixels { width, height }, orientation(&mut decoder)))
}

/// The picture, or the first frame of an animation, upright and opaque.
pub fn pixels(bytes: &[u8], size: Pixels) -> Result<RgbaImage, DecodeError> {
    let mut decoder = open(bytes)?;
    let orientation = orientation(&mut decoder);
    let stored = DynamicImage::from_decoder(decoder)?;
    let Pixels { width, height } = turned(size, orientation);
    // Averaging is quick, and as good as a filter once each new pixel has a few old ones.
    let mut small = if stored.width() >= 2 * width && stored.height() >= 2 * height {
        stored.thumbnail_exact(width, height)
    } else {
        stored.resize_exact(width, height, FilterType::Triangle)
    };
    small.apply_orientation(orientation);
    let mut opaque = RgbaImage::from_pixel(size.width, size.height, PAGE);
    imageops::overlay(&mut opaque, &small.into_rgba8(), 0, 0);
    Ok(opaque)
}
