//! Where each [`Property`] is in `.mm` markup, and how its values are spelled there.

use super::child::{edit_hook, set_on_child};
use super::schema::{
    IMAGE_HOOK, LATEX_FORMAT, MARKDOWN_FORMAT, QUANTITY, STANDARD_FORMAT, is_hook,
};
use crate::outline::{AS_TYPED, Properties, Property, Refusal};
use crate::xml::{Patch, Tag, XmlAttribute};

/// The element that has a property's attribute.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Node,
    Child(&'static str),
    Image,
    Connector,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Words {
    Same,
    /// `sharp bezier` is `sharp_bezier`.
    LowerCase,
    /// `round rect` is `ROUND_RECT`.
    UpperCase,
    Formats,
    /// Pixels go in the attribute itself, which every version reads. A length with a unit goes in
    /// the one whose name ends in [`QUANTITY`].
    Length,
}

struct PropertyPlace {
    holder: Holder,
    attribute: &'static str,
    words: Words,
    property: Property,
}

const FORMATS: [(&str, &str); 4] = [
    (AS_TYPED, "NO_FORMAT"),
    ("standard", STANDARD_FORMAT),
    ("markdown", MARKDOWN_FORMAT),
    ("latex", LATEX_FORMAT),
];

const PLACES: &[PropertyPlace] = {
    use {Holder::*, Property::*, Words::*};
    const fn at(
        holder: Holder,
        attribute: &'static str,
        words: Words,
        property: Property,
    ) -> PropertyPlace {
        PropertyPlace { holder, attribute, words, property }
    }
    &[
        at(Node, "STYLE", LowerCase, Shape),
        at(Node, "TEXT_ALIGN", UpperCase, Alignment),
        at(Node, "FORMAT", Formats, Format),
        at(Node, "ALIAS", Same, Alias),
        at(Node, "MIN_WIDTH", Length, LeastWidth),
        at(Node, "MAX_WIDTH", Length, MostWidth),
        at(Node, "HGAP", Length, HorizontalGap),
        at(Node, "VGAP", Length, VerticalGap),
        at(Node, "VSHIFT", Length, VerticalShift),
        at(Child("font"), "NAME", Same, FontName),
        at(Child("font"), "SIZE", Same, FontSize),
        at(Child("edge"), "STYLE", LowerCase, EdgeStyle),
        at(Child("edge"), "WIDTH", Same, EdgeWidth),
        at(Child("edge"), "DASH", UpperCase, EdgeDash),
        at(Child("cloud"), "SHAPE", UpperCase, CloudShape),
        at(Child("attribute_layout"), "NAME_WIDTH", Same, AttributeNameWidth),
        at(Child("attribute_layout"), "VALUE_WIDTH", Same, AttributeValueWidth),
        at(Image, "SIZE", Same, ImageSize),
        at(Connector, "SHAPE", UpperCase, ConnectorShape),
        at(Connector, "WIDTH", Same, ConnectorWidth),
        at(Connector, "STARTINCLINATION", Same, StartInclination),
        at(Connector, "ENDINCLINATION", Same, EndInclination),
    ]
};

impl Words {
    fn read(self, spelled: &str) -> String {
        match self {
            Self::Same | Self::Length => spelled.to_owned(),
            Self::LowerCase | Self::UpperCase => spelled.to_ascii_lowercase().replace('_', " "),
            Self::Formats => {
                let known = FORMATS.iter().find(|(_, theirs)| *theirs == spelled);
                known.map_or(spelled, |(ours, _)| ours).to_owned()
            }
        }
    }

    fn spell(self, value: &str) -> String {
        match self {
            Self::Same | Self::Length => value.to_owned(),
            Self::LowerCase => value.replace(' ', "_"),
            Self::UpperCase => value.replace(' ', "_").to_ascii_uppercase(),
            Self::Formats => {
                let known = FORMATS.iter().find(|(ours, _)| *ours == value);
                known.map_or(value, |(_, theirs)| theirs).to_owned()
            }
        }
    }
}

pub fn read(holder: Holder, tag: &Tag, properties: &mut Properties) {
    for attribute in tag.attributes() {
        read_attribute(holder, &attribute, properties);
    }
}

pub fn read_attribute(holder: Holder, attribute: &XmlAttribute, properties: &mut Properties) {
    let stem = attribute.name.strip_suffix(QUANTITY);
    let name = stem.unwrap_or(attribute.name);
    let is_here = |place: &&PropertyPlace| {
        place.attribute.eq_ignore_ascii_case(name) && place.holder == holder
    };
    let Some(place) = PLACES.iter().find(is_here) else { return };
    let is_overridden =
        place.words == Words::Length && stem.is_none() && properties.contains_key(&place.property);
    if !attribute.raw.is_empty() && !is_overridden {
        properties.insert(place.property, place.words.read(&attribute.value()));
    }
}

/// `element` is a connector for a connector's property, and else the node.
pub fn write(element: &mut Patch, property: Property, value: Option<&str>) -> Result<(), Refusal> {
    let Some(place) = PLACES.iter().find(|place| place.property == property) else { return Ok(()) };
    let PropertyPlace { holder, attribute, words, .. } = *place;
    let spelled = value.map(|value| words.spell(value));
    let spelled = spelled.as_deref();
    match holder {
        Holder::Node if words == Words::Length => write_length(element, attribute, spelled),
        Holder::Node | Holder::Connector => element.set_or_unset(attribute, spelled),
        Holder::Child(name) => set_on_child(element, name, attribute, spelled),
        Holder::Image if element.find(|child| is_hook(child, IMAGE_HOOK)).is_some() => {
            edit_hook(element, IMAGE_HOOK, |hook| hook.set_or_unset(attribute, spelled));
        }
        Holder::Image if value.is_some() => return Err(Refusal::because("the node has no image")),
        Holder::Image => {}
    }
    Ok(())
}

fn write_length(node: &mut Patch, attribute: &str, length: Option<&str>) {
    let with_unit = format!("{attribute}{QUANTITY}");
    if length.is_some_and(|length| length.parse::<i32>().is_err()) {
        node.unset(attribute);
        node.set_or_unset(&with_unit, length);
    } else {
        node.unset(&with_unit);
        node.set_or_unset(attribute, length);
    }
}
