//! Formatted text: reading HTML and Markdown for display, and editing HTML without loss.
//!
//! `html` reads HTML into a `page` of lines. `display` turns a page into styled text for the
//! screen, and `project` into light text for the editor. `revise` carries an edit of that text
//! back into the HTML.

mod add_lines;
mod balance;
mod body;
mod colour;
mod display;
mod html;
mod inline;
mod join;
mod light;
mod literal;
mod markdown;
mod markers;
mod page;
mod paragraphs;
mod project;
mod retarget;
mod revise;
mod runs;
mod source;
mod splices;
mod style;
mod tags;
mod typed_line;

pub use balance::balance;
pub use body::{Body, Notation};
pub use colour::Rgb;
pub use join::{Seam, join_as_html};
pub use light::{Halves, ListItem, formatting_in, light_to_html, split, styled_parts};
pub use literal::literal_tags;
pub use markdown::{SHIELD, markdown_to_html, shield_formulas, shield_line};
pub use page::LineKind;
pub use paragraphs::{paragraphs, plain_to_html};
pub use project::{Markers, project};
pub use retarget::retarget;
pub use revise::revise;
pub use runs::{Run, RunLine};
pub use source::{check_html, source_document, source_text};
pub use style::{RichLine, Span, Style};
pub use tags::is_text_element;

#[cfg(test)]
mod tests;
