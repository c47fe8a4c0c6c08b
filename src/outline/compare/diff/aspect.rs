//! What a diff compares about a node, and the words for each value.

use crate::outline::model::content::{Content, Prose, Side};
use crate::outline::model::document::Document;
use crate::outline::model::feature::Feature;
use crate::outline::model::field::Field;
use crate::text::rich::{Body, Notation, Style};
use crate::xml::NodeId;
use xxhash_rust::xxh3::xxh3_64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    Field(Field),
    Formatting,
    Side,
    EncryptedBranch,
    Fold,
    Created,
    Modified,
}

impl Aspect {
    /// What both formats must hold for the aspect to be compared. Fields always are, so that a
    /// diff shows what a conversion moved or left out.
    pub fn feature(self) -> Option<Feature> {
        match self {
            Self::Formatting => Some(Feature::Formatting),
            Self::Side => Some(Feature::Sides),
            Self::EncryptedBranch => Some(Feature::Encryption),
            Self::Field(_) | Self::Fold | Self::Created | Self::Modified => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Field(field) => field.name(),
            Self::Formatting => "formatting",
            Self::Side => "side",
            Self::EncryptedBranch => "encrypted branch",
            Self::Fold => "fold",
            Self::Created => "created",
            Self::Modified => "modified",
        }
    }

    /// The value in words, which are the same in every format.
    pub fn describe(self, document: &Document, node: NodeId, content: &Content) -> String {
        match self {
            Self::Field(field) => field.display(content),
            Self::Formatting => formatting(content),
            Self::Side => {
                let is_left = document.depth(node) == 1 && content.brief.side == Some(Side::Left);
                if is_left { "left".into() } else { "right".into() }
            }
            Self::EncryptedBranch => content.ciphertext.as_deref().map(digest).unwrap_or_default(),
            Self::Fold => {
                let is_folded = document.has_children(node) && document.stored_fold(node);
                if is_folded { "folded".into() } else { "unfolded".into() }
            }
            Self::Created => content.created.and_then(exact_time).unwrap_or_default(),
            Self::Modified => content.modified.and_then(exact_time).unwrap_or_default(),
        }
    }
}

/// The node's content, without an icon that only stands for having none.
pub fn comparable_content(document: &Document, node: NodeId) -> Content {
    let mut content = document.content(node);
    if let Some(placeholder) = document.abilities().placeholder_icon {
        content.icons.retain(|icon| icon != placeholder);
    }
    content
}

fn digest(ciphertext: &str) -> String {
    format!("ciphertext-{:08x}", xxh3_64(ciphertext.as_bytes()) as u32)
}

fn exact_time(milliseconds: i64) -> Option<String> {
    jiff::Timestamp::from_millisecond(milliseconds).ok().map(|time| time.to_string())
}

/// The node's own formatting, then that of each styled run of its text: `bold style:Title italic`.
fn formatting(content: &Content) -> String {
    let look = &content.look;
    let mut words = Vec::new();
    for (name, flag) in [
        ("bold", look.bold),
        ("italic", look.italic),
        ("strike", look.strike),
        ("numbered", look.numbered),
    ] {
        if flag == Some(true) {
            words.push(name.to_owned());
        }
    }
    for (name, colour) in [
        ("colour", look.colour),
        ("background", look.background),
        ("cloud", look.cloud),
        ("edge", look.edge),
    ] {
        if let Some(colour) = colour {
            words.push(format!("{name}:{colour}"));
        }
    }
    if let Some(style) = &content.style {
        words.push(format!("style:{style}"));
    }
    let bodies = Prose::ALL.iter().filter_map(|&prose| content.prose(prose));
    let bodies = bodies.filter(|body| matches!(body, Body::Html(_)));
    for span in bodies.flat_map(|body| body.lines(Notation::Ordinary)).flat_map(|line| line.spans) {
        let marks = span_marks(span.style);
        if !marks.is_empty() {
            words.push(marks.join("+"));
        }
    }
    words.join(" ")
}

fn span_marks(style: Style) -> Vec<String> {
    let mut marks = Vec::new();
    for (name, is_set) in [
        ("bold", style.bold),
        ("italic", style.italic),
        ("underline", style.underline),
        ("strike", style.strike),
    ] {
        if is_set {
            marks.push(name.to_owned());
        }
    }
    marks.extend(style.colour.map(|colour| colour.to_string()));
    marks.extend(style.link);
    marks
}
