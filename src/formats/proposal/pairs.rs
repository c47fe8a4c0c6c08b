//! An element's attributes as a list of names and values.

use crate::xml::Spelling;
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair<'a> {
    /// With our prefix for its namespace.
    pub name: Cow<'a, str>,
    pub value: Cow<'a, str>,
}

pub type AttributePairs<'a> = Vec<Pair<'a>>;

pub fn pair<'a>(name: impl Into<Cow<'a, str>>, value: impl Into<Cow<'a, str>>) -> Pair<'a> {
    Pair { name: name.into(), value: value.into() }
}

impl Pair<'_> {
    pub fn into_owned(self) -> Pair<'static> {
        pair(self.name.into_owned(), self.value.into_owned())
    }
}

pub fn value_in<'p>(pairs: &'p [Pair], name: &str) -> Option<&'p str> {
    pairs.iter().find(|pair| pair.name == name).map(|pair| &*pair.value)
}

/// One attribute that an edit sets, or with no value removes.
pub struct AttributeChange {
    pub name: String,
    pub value: Option<String>,
}

/// What turns the attributes `before` into those `after`.
pub fn attribute_changes(before: &[Pair], after: &[Pair]) -> Vec<AttributeChange> {
    let mut changes = Vec::new();
    for gone in before.iter().filter(|old| value_in(after, &old.name).is_none()) {
        changes.push(AttributeChange { name: gone.name.to_string(), value: None });
    }
    for new in after.iter().filter(|new| !before.contains(new)) {
        let value = Some(new.value.to_string());
        changes.push(AttributeChange { name: new.name.to_string(), value });
    }
    changes
}

/// Adds an attribute as it stands in a tag, with the space before it.
pub fn push_attribute(tag: &mut String, name: &str, value: &str) {
    tag.extend([" ", name, "=\"", &Spelling::default().attribute(value), "\""]);
}
