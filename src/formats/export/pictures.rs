//! Pictures as `data:` addresses, so that a page or a drawing needs no other file.

use super::selection::Selection;
use crate::outline::{Field, Report};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use std::io::Cursor;

pub struct EmbeddedPicture {
    pub address: String,
    /// Unknown for a format that foldmap cannot decode.
    pub size: Option<PictureSize>,
}

/// In pixels.
#[derive(Clone, Copy)]
pub struct PictureSize {
    pub width: u32,
    pub height: u32,
}

/// `None`, which is counted, for a picture that is on the web or cannot be read.
pub fn embed(selection: &Selection, source: &str, report: &mut Report) -> Option<EmbeddedPicture> {
    let bytes = (selection.read_picture)(source);
    let picture = bytes.and_then(|bytes| {
        let address = format!("data:{};base64,{}", media_type(&bytes)?, STANDARD.encode(&bytes));
        Some(EmbeddedPicture { address, size: size(&bytes) })
    });
    if picture.is_none() {
        report.add("not at hand, and only named", Field::Image.item_name(), 1);
    }
    picture
}

/// What to write for a picture that is not shown.
pub fn picture_name(source: &str) -> String {
    format!("[image: {}]", if source.starts_with("data:") { "embedded" } else { source })
}

/// By content, since a map can name any file as its picture and only a picture may go along.
fn media_type(bytes: &[u8]) -> Option<&'static str> {
    if let Ok(format) = image::guess_format(bytes) {
        return Some(format.to_mime_type());
    }
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    crate::xml::Tag::first(&start).is("svg").then_some("image/svg+xml")
}

fn size(bytes: &[u8]) -> Option<PictureSize> {
    let reader = image::ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?;
    let (width, height) = reader.into_dimensions().ok()?;
    Some(PictureSize { width, height })
}
