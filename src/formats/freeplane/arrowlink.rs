//! Reads and writes a connector, which is an `arrowlink` element of its source.

use super::properties::{self, Holder};
use crate::outline::{Arrowheads, Connector, Property, Refusal};
use crate::text::rich::Rgb;
use crate::xml::{Element, Patch, Spelling, Tag};

const BLANK: &str = r#"<arrowlink DESTINATION="" STARTARROW="NONE" ENDARROW="DEFAULT"/>"#;
const LABELS: [&str; 3] = ["SOURCE_LABEL", "MIDDLE_LABEL", "TARGET_LABEL"];
/// The one shape that is older than `SHAPE`, and has an attribute of its own.
const EDGE_LIKE: &str = "edge like";

pub fn read(element: &Element) -> Connector {
    let tag = &element.tag;
    let mut connector = Connector {
        target: tag.string("DESTINATION").unwrap_or_default(),
        labels: LABELS.map(|name| tag.string(name).unwrap_or_default()),
        arrows: read_arrows(tag),
        colour: tag.get("COLOR").and_then(|colour| Rgb::parse(&colour)),
        markup: element.markup().to_owned(),
        ..Connector::default()
    };
    if tag.has("EDGE_LIKE", "true") {
        connector.properties.insert(Property::ConnectorShape, EDGE_LIKE.into());
    }
    properties::read(Holder::Connector, tag, &mut connector.properties);
    connector
}

/// An end that is not mentioned has no arrow, unless neither is.
fn read_arrows(tag: &Tag) -> Arrowheads {
    if tag.attribute("STARTARROW").is_none() && tag.attribute("ENDARROW").is_none() {
        return Arrowheads::Forward;
    }
    match (tag.has("STARTARROW", "DEFAULT"), tag.has("ENDARROW", "DEFAULT")) {
        (false, true) => Arrowheads::Forward,
        (true, false) => Arrowheads::Backward,
        (true, true) => Arrowheads::Both,
        (false, false) => Arrowheads::None,
    }
}

/// The markup that the connector was read from, changed where it now differs.
pub fn markup(connector: &Connector, spelling: &Spelling) -> Result<String, Refusal> {
    let is_ours = Tag::first(&connector.markup).is("arrowlink");
    let markup = if is_ours { &connector.markup } else { BLANK };
    let old = read(&Element::root(markup));
    let mut element = Patch::new(markup, spelling, "");
    element.set("DESTINATION", &connector.target);
    for (index, label) in connector.labels.iter().enumerate() {
        if *label != old.labels[index] {
            element.set_or_unset(LABELS[index], (!label.is_empty()).then_some(label));
        }
    }
    if connector.arrows != old.arrows {
        let head = |only| {
            if [only, Arrowheads::Both].contains(&connector.arrows) { "DEFAULT" } else { "NONE" }
        };
        element.set("STARTARROW", head(Arrowheads::Backward));
        element.set("ENDARROW", head(Arrowheads::Forward));
    }
    if connector.colour != old.colour {
        element.set_or_unset("COLOR", connector.colour.map(|colour| colour.to_string()).as_deref());
    }
    for property in old.properties.keys().chain(connector.properties.keys()) {
        let value = connector.properties.get(property);
        if value != old.properties.get(property) {
            write_property(&mut element, *property, value.map(String::as_str))?;
        }
    }
    Ok(element.finish())
}

fn write_property(
    element: &mut Patch,
    property: Property,
    value: Option<&str>,
) -> Result<(), Refusal> {
    if property != Property::ConnectorShape {
        return properties::write(element, property, value);
    }
    let is_edge_like = value == Some(EDGE_LIKE);
    element.set_or_unset("EDGE_LIKE", is_edge_like.then_some("true"));
    properties::write(element, property, if is_edge_like { None } else { value })
}
