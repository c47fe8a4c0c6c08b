//! What the page and the drawing both take from a node's styles.

use super::selection::ShownNode;
use crate::outline::{Document, Look};
use crate::text::rich::Rgb;

const BLACK: Rgb = Rgb(0, 0, 0);
pub const WHITE: Rgb = Rgb(255, 255, 255);

/// Below this, words all but vanish. A map with a dark background has such colours.
const LEAST_CONTRAST: f32 = 1.8;

/// The colour of the node's words, or `None` where the map leaves that to us.
pub fn own_ink(look: &Look) -> Option<Rgb> {
    match (look.colour, look.background) {
        // Black is what every map's default style says.
        (None | Some(BLACK), None) => None,
        (Some(ink), ground) if ink.contrast(ground.unwrap_or(WHITE)) >= LEAST_CONTRAST => Some(ink),
        (_, Some(ground)) => Some(ground.ink()),
        (Some(ink), None) => Some(ink.with_luminance(0.0, 0.18)),
    }
}

/// Those of its styles, and then its own.
pub fn shown_icons(document: &Document, shown: &ShownNode) -> Vec<String> {
    let ShownNode { node, content, .. } = shown;
    document.style_icons(*node, content).chain(&content.icons).cloned().collect()
}
