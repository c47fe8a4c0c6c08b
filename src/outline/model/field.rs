//! A node's fields, listed once. Whatever treats them all alike (converting, joining, comparing,
//! searching) loops over [`Field::ALL`], and so covers a new field with no change.
//!
//! To add a field, add a member to [`Content`] and follow the compiler. It asks for the member in
//! [`Field::value`], then for the new variant in each match here, then for the new [`Edit`] in
//! each dialect. For that reason no match here has a `_` arm, and no pattern has `..`.

use crate::outline::model::connector::Connector;
use crate::outline::model::content::{Attribute, Content, Edit, Prose};
use crate::outline::model::feature::Feature;
use crate::outline::model::time::format_time;
use crate::text::rich::Body;
use std::borrow::Cow;

/// Declares the enum and its list together, so that the list cannot miss a variant.
macro_rules! fields {
    ($($variant:ident),*) => {
        /// Something that a user writes on a node.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Field {
            $($variant),*
        }

        impl Field {
            /// In the order in which a diff shows them.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }
    };
}

fields!(Text, Details, Note, Attributes, Icons, Link, Tags, Connectors, Image, Equation, Reminder);

/// What one node has in one field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FieldValue<'a> {
    Prose(Option<&'a Body>),
    /// One short string, such as an address.
    Line(Option<&'a str>),
    Names(&'a [String]),
    Attributes(&'a [Attribute]),
    Connectors(&'a [Connector]),
    Time(Option<i64>),
}

impl Field {
    pub fn value(self, content: &Content) -> FieldValue<'_> {
        let Content {
            text,
            details,
            note,
            attributes,
            icons,
            link,
            tags,
            connectors,
            image,
            equation,
            reminder,
            // The rest are not fields: they say how a node looks, or what kind of node it is.
            brief: _,
            typed_text: _,
            is_alarm: _,
            created: _,
            modified: _,
            look: _,
            style: _,
            properties: _,
            style_rules: _,
            has_formula_syntax: _,
            starts_group: _,
            is_summary: _,
            is_free: _,
            is_always_unfolded: _,
            note_follows_text: _,
            ciphertext: _,
            facts: _,
        } = content;
        match self {
            Self::Text => FieldValue::Prose(Some(text)),
            Self::Details => FieldValue::Prose(details.as_ref()),
            Self::Note => FieldValue::Prose(note.as_ref()),
            Self::Attributes => FieldValue::Attributes(attributes),
            Self::Icons => FieldValue::Names(icons),
            Self::Link => FieldValue::Line(link.as_deref()),
            Self::Tags => FieldValue::Names(tags),
            Self::Connectors => FieldValue::Connectors(connectors),
            Self::Image => FieldValue::Line(image.as_deref()),
            Self::Equation => FieldValue::Line(equation.as_deref()),
            Self::Reminder => FieldValue::Time(*reminder),
        }
    }

    /// The name in a diff and in JSON, which scripts rely on.
    pub fn name(self) -> &'static str {
        match self {
            Self::Attributes => "attributes",
            Self::Icons => "icons",
            Self::Tags => "tags",
            Self::Connectors => "connectors",
            Self::Text
            | Self::Details
            | Self::Note
            | Self::Link
            | Self::Image
            | Self::Equation
            | Self::Reminder => self.item_name(),
        }
    }

    /// The name of one item: "tag", where the field is "tags".
    pub fn item_name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Details => "details",
            Self::Note => "note",
            Self::Attributes => "attribute",
            Self::Icons => "icon",
            Self::Link => "link",
            Self::Tags => "tag",
            Self::Connectors => "connector",
            Self::Image => "image",
            Self::Equation => "equation",
            Self::Reminder => "reminder",
        }
    }

    /// What a report calls one item. It follows a number, where "1 details" would not do.
    pub fn counted_name(self) -> &'static str {
        if self == Self::Details { "details text" } else { self.item_name() }
    }

    /// What a format must hold for the field to take any value. `None` if every format does.
    pub fn feature(self) -> Option<Feature> {
        match self {
            Self::Text | Self::Note => None,
            Self::Details => Some(Feature::Details),
            Self::Attributes => Some(Feature::Attributes),
            Self::Icons => Some(Feature::Icons),
            Self::Link => Some(Feature::Links),
            Self::Tags => Some(Feature::Tags),
            Self::Connectors => Some(Feature::Connectors),
            Self::Image => Some(Feature::Images),
            Self::Equation => Some(Feature::Equations),
            Self::Reminder => Some(Feature::Reminders),
        }
    }

    /// The texts that a search looks in. Each is matched on its own.
    pub fn searched_words(self, content: &Content) -> Vec<Cow<'_, str>> {
        match self {
            Self::Text
            | Self::Details
            | Self::Note
            | Self::Attributes
            | Self::Link
            | Self::Equation
            | Self::Connectors
            | Self::Image
            | Self::Tags => self.value(content).words(),
            Self::Icons | Self::Reminder => Vec::new(),
        }
    }

    /// The whole value as plain text, as a diff shows it. Empty if the node has none.
    pub fn display(self, content: &Content) -> String {
        let separator = match self {
            Self::Icons => " ",
            Self::Tags => ", ",
            Self::Text
            | Self::Details
            | Self::Note
            | Self::Attributes
            | Self::Link
            | Self::Connectors
            | Self::Image
            | Self::Equation
            | Self::Reminder => "\n",
        };
        self.value(content).items().join(separator)
    }

    /// The edit that gives another node this node's value, if it has one.
    pub fn copy(self, content: &Content) -> Option<Edit> {
        if self.value(content).is_empty() {
            return None;
        }
        Some(match self {
            Self::Text => Edit::Prose(Prose::Text, content.text.clone()),
            Self::Details => Edit::Prose(Prose::Details, content.details.clone()?),
            Self::Note => Edit::Prose(Prose::Note, content.note.clone()?),
            Self::Attributes => Edit::Attributes(content.attributes.clone()),
            Self::Icons => Edit::Icons(content.icons.clone()),
            Self::Link => Edit::Link(content.link.clone()),
            Self::Tags => Edit::Tags(content.tags.clone()),
            Self::Connectors => Edit::Connectors(content.connectors.clone()),
            Self::Image => Edit::Image(content.image.clone()),
            Self::Equation => Edit::Equation(content.equation.clone()),
            Self::Reminder => Edit::Reminder(content.reminder),
        })
    }

    /// The edit to `own` when `other` is joined to it. A list gains what it lacks, and a single
    /// value stays if there is one.
    pub fn join(self, own: &Content, other: &Content) -> Option<Edit> {
        match self {
            // Running text is joined as the user would type it, which needs the document.
            Self::Text | Self::Details | Self::Note => None,
            Self::Attributes => Some(Edit::Attributes(union(&own.attributes, &other.attributes))),
            Self::Icons => Some(Edit::Icons(union(&own.icons, &other.icons))),
            Self::Tags => Some(Edit::Tags(union(&own.tags, &other.tags))),
            Self::Connectors => Some(Edit::Connectors(union(&own.connectors, &other.connectors))),
            Self::Link | Self::Image | Self::Equation | Self::Reminder => {
                if self.value(own).is_empty() { self.copy(other) } else { None }
            }
        }
    }

    /// Every field, with these first: for output whose order is fixed, but must miss no field.
    pub fn all_starting_with(first: &[Self]) -> impl Iterator<Item = Self> {
        let others = Self::ALL.iter().filter(|field| !first.contains(field));
        first.iter().chain(others).copied()
    }
}

fn union<T: Clone + PartialEq>(own: &[T], other: &[T]) -> Vec<T> {
    let lacking = other.iter().filter(|item| !own.contains(item));
    own.iter().chain(lacking).cloned().collect()
}

impl<'a> FieldValue<'a> {
    pub fn is_empty(self) -> bool {
        match self {
            Self::Prose(body) => body.is_none(),
            Self::Line(line) => line.is_none(),
            Self::Names(names) => names.is_empty(),
            Self::Attributes(rows) => rows.is_empty(),
            Self::Connectors(connectors) => connectors.is_empty(),
            Self::Time(time) => time.is_none(),
        }
    }

    /// Each item as plain text. A value that is not a list is one item.
    pub fn items(self) -> Vec<String> {
        match self {
            Self::Prose(body) => body.into_iter().map(Body::plain).collect(),
            Self::Line(line) => line.into_iter().map(str::to_owned).collect(),
            Self::Names(names) => names.to_vec(),
            Self::Attributes(rows) => {
                rows.iter().map(|row| format!("{}={}", row.name, row.value)).collect()
            }
            Self::Connectors(connectors) => connectors.iter().map(describe_connector).collect(),
            Self::Time(time) => time.into_iter().map(format_time).collect(),
        }
    }

    /// As [`Self::items`], with an attribute's name and value apart, and only a connector's labels.
    fn words(self) -> Vec<Cow<'a, str>> {
        match self {
            Self::Attributes(rows) => {
                rows.iter().flat_map(|row| [&row.name, &row.value]).map(Cow::from).collect()
            }
            Self::Connectors(connectors) => {
                let labels = connectors.iter().flat_map(|connector| &connector.labels);
                labels.filter(|label| !label.is_empty()).map(Cow::from).collect()
            }
            Self::Prose(_) | Self::Line(_) | Self::Names(_) | Self::Time(_) => {
                self.items().into_iter().map(Cow::from).collect()
            }
        }
    }
}

fn describe_connector(connector: &Connector) -> String {
    format!("{} {}", connector.target, connector.label()).trim_end().to_owned()
}
