//! Formats that are written but not edited. In each, a map's text stays text.
//!
//! A format's file has its [`Export`], which says how it is written and what it carries. `losses`
//! counts the rest.

mod anchors;
mod csv;
mod escape;
mod exporter;
mod hmm;
mod html;
mod json;
mod links;
mod losses;
mod markdown;
mod opml;
mod pictures;
mod selection;
mod style;
mod svg;
#[cfg(test)]
mod tests;
mod text;

pub use exporter::{Export, ExportOption};
pub use selection::Selection;
