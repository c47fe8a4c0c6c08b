//! The fields of a node, and the edits that change them. `field.rs` says how to add a field.

use crate::outline::model::condition::StyleRule;
use crate::outline::model::connector::Connector;
use crate::outline::model::feature::Feature;
use crate::outline::model::property::{Properties, Property};
use crate::outline::model::typed::TypedValue;
use crate::text::rich::{Body, Notation, Rgb};

pub const CHECKED: &str = "checked";
pub const UNCHECKED: &str = "unchecked";

pub(in crate::outline) fn is_tick_box(icon: &str) -> bool {
    icon == CHECKED || icon == UNCHECKED
}

/// Everything that one node says, decoded. Times are milliseconds since 1970.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Content {
    pub brief: Brief,
    pub text: Body,
    /// The number, date or address that the text stands for.
    pub typed_text: Option<TypedValue>,
    pub note: Option<Body>,
    pub details: Option<Body>,
    pub link: Option<String>,
    pub icons: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub tags: Vec<String>,
    pub connectors: Vec<Connector>,
    pub image: Option<String>,
    /// In LaTeX.
    pub equation: Option<String>,
    pub reminder: Option<i64>,
    pub is_alarm: bool,
    pub created: Option<i64>,
    pub modified: Option<i64>,
    pub look: Look,
    pub properties: Properties,
    /// The key of the named style.
    pub style: Option<String>,
    /// They give styles that apply beneath the named one.
    pub style_rules: Vec<StyleRule>,
    /// Whether its texts are those of a map, in which `=` starts a formula and `'` guards a text.
    pub has_formula_syntax: bool,
    pub starts_group: bool,
    pub is_summary: bool,
    pub is_free: bool,
    pub is_always_unfolded: bool,
    pub note_follows_text: bool,
    /// The encrypted children. Empty where the cipher is unknown.
    pub ciphertext: Option<String>,
    /// What is shown beside the fields, such as an alias or a script, each under a label.
    pub facts: Vec<(&'static str, String)>,
}

/// The fields that belong to one copy of a node, and that its start tag alone gives.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Brief {
    pub id: Option<String>,
    /// `None` where the file does not say.
    pub folded: Option<bool>,
    pub side: Option<Side>,
    pub clone_of: Option<CloneRef>,
    pub is_selected: bool,
    /// Another program's topic beside the root, which the format itself does not have.
    pub is_floating: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CloneRef {
    pub id: String,
    pub shares_children: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attribute {
    pub name: String,
    pub value: String,
    /// What the value stood for when it was read. A dialect keeps the type through an edit if it can.
    pub typed: Option<TypedValue>,
}

impl Attribute {
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into(), typed: None }
    }
}

/// The sides of a node that its children may be on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sides {
    Only(Side),
    Both,
}

/// Formatting. What is `None` is inherited from styles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Look {
    pub bold: Option<bool>,
    pub italic: Option<bool>,
    pub strike: Option<bool>,
    pub numbered: Option<bool>,
    /// Whether only the first line is shown. No style can say so.
    pub minimised: Option<bool>,
    pub children_sides: Option<Sides>,
    pub colour: Option<Rgb>,
    pub background: Option<Rgb>,
    pub cloud: Option<Rgb>,
    pub edge: Option<Rgb>,
    /// By [`Prose`].
    pub notations: [Option<Notation>; 3],
}

impl Look {
    pub fn or(self, other: &Self) -> Self {
        Self {
            bold: self.bold.or(other.bold),
            italic: self.italic.or(other.italic),
            strike: self.strike.or(other.strike),
            numbered: self.numbered.or(other.numbered),
            minimised: self.minimised,
            children_sides: self.children_sides.or(other.children_sides),
            colour: self.colour.or(other.colour),
            background: self.background.or(other.background),
            cloud: self.cloud.or(other.cloud),
            edge: self.edge.or(other.edge),
            notations: std::array::from_fn(|at| self.notations[at].or(other.notations[at])),
        }
    }

    pub fn notation(&self, prose: Prose) -> Notation {
        self.notations[prose as usize].unwrap_or_default()
    }
}

/// The three fields that hold running text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prose {
    Text,
    Note,
    Details,
}

impl Prose {
    pub const ALL: [Self; 3] = [Self::Text, Self::Details, Self::Note];

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Note => "note",
            Self::Details => "details",
        }
    }

    /// As a heading.
    pub fn title(self) -> &'static str {
        match self {
            Self::Text => "Text",
            Self::Note => "Note",
            Self::Details => "Details",
        }
    }
}

impl Content {
    pub fn titled(text: impl Into<String>) -> Self {
        Self { text: Body::Plain(text.into()), ..Self::default() }
    }

    pub fn prose(&self, prose: Prose) -> Option<&Body> {
        match prose {
            Prose::Text => Some(&self.text),
            Prose::Note => self.note.as_ref(),
            Prose::Details => self.details.as_ref(),
        }
    }

    /// Whether the node is ticked, if it has a tick box.
    pub fn tick(&self) -> Option<bool> {
        let tick = self.icons.iter().find(|icon| is_tick_box(icon));
        tick.map(|icon| icon == CHECKED)
    }
}

/// One field with its new value.
#[derive(Clone, Debug)]
pub enum Edit {
    /// An empty note or details is none at all.
    Prose(Prose, Body),
    Link(Option<String>),
    Icons(Vec<String>),
    Attributes(Vec<Attribute>),
    Tags(Vec<String>),
    Connectors(Vec<Connector>),
    Reminder(Option<i64>),
    Image(Option<String>),
    Equation(Option<String>),
    /// Only what differs from the look that the node has is written.
    Look(Look),
    /// The value is one that [`Property::parse`] gave.
    Property(Property, Option<String>),
    Style(Option<String>),
    Side(Side),
    StartsGroup(bool),
    /// Makes the node the summary of the siblings before it.
    Summary,
    /// Whether the node floats where it was put, apart from its siblings.
    Free(bool),
    /// For a root: how many branches have been given an automatic colour.
    ColouredBranches(usize),
    Ciphertext(Option<String>),
    /// `None` removes the statement.
    Folded(Option<bool>),
    Selected(bool),
    Id(String),
    /// `Some` makes the node a stub with no content of its own.
    CloneOf(Option<CloneRef>),
    /// The time of an edit, for a node that records it.
    Touch(i64),
}

impl Edit {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Prose(Prose::Text, Body::Plain(text.into()))
    }

    /// Whether every clone of the node shares the field.
    pub fn is_shared(&self) -> bool {
        match self {
            Self::Prose(..)
            | Self::Link(_)
            | Self::Icons(_)
            | Self::Attributes(_)
            | Self::Tags(_)
            | Self::Reminder(_)
            | Self::Image(_)
            | Self::Equation(_)
            | Self::Look(_)
            | Self::Property(..)
            | Self::Style(_)
            | Self::StartsGroup(_)
            | Self::Summary
            | Self::Free(_)
            | Self::Ciphertext(_)
            | Self::Touch(_) => true,
            Self::Connectors(_)
            | Self::ColouredBranches(_)
            | Self::Side(_)
            | Self::Folded(_)
            | Self::Selected(_)
            | Self::Id(_)
            | Self::CloneOf(_) => false,
        }
    }

    /// What a format must hold to accept the edit.
    pub fn feature(&self) -> Option<Feature> {
        match self {
            Self::Prose(Prose::Details, _) => Some(Feature::Details),
            Self::Link(_) => Some(Feature::Links),
            Self::Tags(_) => Some(Feature::Tags),
            Self::Connectors(_) => Some(Feature::Connectors),
            Self::Reminder(_) => Some(Feature::Reminders),
            Self::Image(_) => Some(Feature::Images),
            Self::Equation(_) => Some(Feature::Equations),
            Self::Look(_)
            | Self::Property(..)
            | Self::Style(_)
            | Self::Free(_)
            | Self::ColouredBranches(_) => Some(Feature::Formatting),
            Self::Side(_) => Some(Feature::Sides),
            Self::StartsGroup(_) | Self::Summary => Some(Feature::Summaries),
            Self::Ciphertext(_) => Some(Feature::Encryption),
            Self::CloneOf(_) => Some(Feature::Clones),
            // A format without these two features still has a few, and checks the values itself.
            Self::Icons(_) | Self::Attributes(_) => None,
            Self::Prose(Prose::Text | Prose::Note, _)
            | Self::Folded(_)
            | Self::Selected(_)
            | Self::Id(_)
            | Self::Touch(_) => None,
        }
    }

    /// The user's words that the edit would put in the file.
    pub fn words(&self) -> Vec<&str> {
        match self {
            Self::Prose(_, body) => vec![body.source()],
            Self::Link(line) | Self::Equation(line) | Self::Property(_, line) => {
                line.as_deref().into_iter().collect()
            }
            Self::Icons(names) | Self::Tags(names) => names.iter().map(String::as_str).collect(),
            Self::Attributes(rows) => {
                rows.iter().flat_map(|row| [&*row.name, &*row.value]).collect()
            }
            Self::Connectors(connectors) => {
                let labels = connectors.iter().flat_map(|connector| &connector.labels);
                labels.map(String::as_str).collect()
            }
            Self::Reminder(_)
            | Self::Image(_)
            | Self::Look(_)
            | Self::Style(_)
            | Self::Side(_)
            | Self::StartsGroup(_)
            | Self::Summary
            | Self::Free(_)
            | Self::ColouredBranches(_)
            | Self::Ciphertext(_)
            | Self::Folded(_)
            | Self::Selected(_)
            | Self::Id(_)
            | Self::CloneOf(_)
            | Self::Touch(_) => Vec::new(),
        }
    }
}
