//! The rows of the properties table: a node's formatting, then its edge, cloud, image and
//! connectors.

use super::setting::{FLAGS, SettingRow};
use crate::outline::{
    Arrowheads, Connector, ConnectorAt, Content, Document, Edit, Look, NodeId, Property, Prose,
    Refusal, Side, Sides, Transaction, ValueRange,
};
use crate::text::rich::{Notation, Rgb};

const NOTATIONS: [(&str, Notation); 3] = [
    ("ordinary", Notation::Ordinary),
    ("markdown", Notation::Markdown),
    ("latex", Notation::Latex),
];
const SIDES: [(&str, Sides); 3] =
    [("both", Sides::Both), ("left", Sides::Only(Side::Left)), ("right", Sides::Only(Side::Right))];
const LABEL_NAMES: [&str; 3] = ["start label", "middle label", "end label"];

/// One member of a [`Look`].
type Member<T> = fn(&mut Look) -> &mut Option<T>;

struct NodeRows<'a> {
    document: &'a Document,
    node: NodeId,
    content: Content,
    /// With what its styles give.
    look: Look,
}

pub fn of_node(document: &Document, node: NodeId) -> Vec<SettingRow> {
    let content = document.content(node);
    let rows = NodeRows { document, node, look: document.look(node, &content), content };
    let mut settings = vec![
        rows.property(Property::Shape),
        rows.property(Property::FontName),
        rows.property(Property::FontSize),
        rows.choice("bold", &FLAGS, |look| &mut look.bold),
        rows.choice("italic", &FLAGS, |look| &mut look.italic),
        rows.choice("strikethrough", &FLAGS, |look| &mut look.strike),
        rows.colour("text colour", |look| &mut look.colour),
        rows.colour("background", |look| &mut look.background),
        rows.property(Property::Alignment),
        rows.property(Property::Format),
        rows.choice("numbered", &FLAGS, |look| &mut look.numbered),
        rows.choice("minimised", &FLAGS, |look| &mut look.minimised),
        rows.choice("note is", &NOTATIONS, |look| &mut look.notations[Prose::Note as usize]),
        rows.choice("details are", &NOTATIONS, |look| &mut look.notations[Prose::Details as usize]),
        rows.equation(),
        rows.property(Property::Alias),
        rows.colour("edge colour", |look| &mut look.edge),
        rows.property(Property::EdgeStyle),
        rows.property(Property::EdgeWidth),
        rows.property(Property::EdgeDash),
        rows.colour("cloud colour", |look| &mut look.cloud),
        rows.property(Property::CloudShape),
        rows.property(Property::HorizontalGap),
        rows.property(Property::VerticalGap),
        rows.property(Property::VerticalShift),
        rows.property(Property::LeastWidth),
        rows.property(Property::MostWidth),
    ];
    if document.is_map_root(node) {
        settings.push(rows.choice("sides of branches", &SIDES, |look| &mut look.children_sides));
    }
    if rows.content.image.is_some() {
        settings.push(rows.property(Property::ImageSize));
    }
    if !rows.content.attributes.is_empty() {
        settings.push(rows.property(Property::AttributeNameWidth));
        settings.push(rows.property(Property::AttributeValueWidth));
    }
    for index in 0..rows.content.connectors.len() {
        settings.extend(of_connector(document, ConnectorAt { source: node, index }));
    }
    settings
}

impl NodeRows<'_> {
    fn property(&self, property: Property) -> SettingRow {
        let node = self.node;
        let value = self.content.properties.get(&property);
        let setting = property_setting(property, value, move |change, typed| {
            change.set_property(node, property, typed)
        });
        setting.inheriting(self.document.property(node, &self.content, property))
    }

    fn choice<T: Copy + PartialEq + 'static>(
        &self,
        name: &str,
        choices: &[(&'static str, T)],
        member: Member<T>,
    ) -> SettingRow {
        let node = self.node;
        let inherited = choices.iter().find(|(_, value)| Some(*value) == get(self.look, member));
        let write = move |change: &mut Transaction, value| set(change, node, member, value);
        SettingRow::choice(name, get(self.content.look, member), choices, write)
            .inheriting(inherited.map(|(label, _)| label))
    }

    fn colour(&self, name: &str, member: Member<Rgb>) -> SettingRow {
        let node = self.node;
        let write = move |change: &mut Transaction, colour| set(change, node, member, colour);
        colour_setting(name, get(self.content.look, member), write)
            .inheriting(get(self.look, member))
    }

    fn equation(&self) -> SettingRow {
        let node = self.node;
        SettingRow::text("equation", self.content.equation.as_ref(), move |change, typed| {
            let equation = (!typed.trim().is_empty()).then(|| typed.to_owned());
            change.edit(node, Edit::Equation(equation))
        })
    }
}

fn get<T: Copy>(mut look: Look, member: Member<T>) -> Option<T> {
    *member(&mut look)
}

fn set<T>(
    change: &mut Transaction,
    node: NodeId,
    member: Member<T>,
    value: Option<T>,
) -> Result<(), Refusal> {
    let mut look = change.content(node).look;
    *member(&mut look) = value;
    change.edit(node, Edit::Look(look))
}

/// Nothing if the connector is no longer there.
pub fn of_connector(document: &Document, at: ConnectorAt) -> Vec<SettingRow> {
    let connectors = document.content(at.source).connectors;
    let Some(connector) = connectors.get(at.index) else { return Vec::new() };
    let mut rows = Vec::new();
    for (which, name) in LABEL_NAMES.into_iter().enumerate() {
        rows.push(SettingRow::text(name, Some(&connector.labels[which]), move |change, label| {
            edit_connector(change, at, |connector| connector.labels[which] = label.to_owned())
        }));
    }
    let arrows = Arrowheads::ALL.map(|arrows| (arrows.name(), arrows));
    rows.push(SettingRow::choice(
        "arrows",
        Some(connector.arrows),
        &arrows,
        move |change, arrows| {
            edit_connector(change, at, |connector| connector.arrows = arrows.unwrap_or_default())
        },
    ));
    rows.push(colour_setting("colour", connector.colour, move |change, colour| {
        edit_connector(change, at, |connector| connector.colour = colour)
    }));
    for property in [
        Property::ConnectorShape,
        Property::ConnectorWidth,
        Property::StartInclination,
        Property::EndInclination,
    ] {
        let value = connector.properties.get(&property);
        rows.push(property_setting(property, value, move |change, typed| {
            let value = property.parse(typed)?;
            edit_connector(change, at, |connector| {
                connector.properties.remove(&property);
                connector.properties.extend(value.map(|value| (property, value)));
            })
        }));
    }
    let target = document.find_id(&connector.target);
    let title = target.map_or(connector.target.clone(), |target| document.title(target));
    let heading = SettingRow::heading("connector to", title).removable(move |change| {
        let mut connectors = change.content(at.source).connectors;
        connectors.remove(at.index);
        change.edit(at.source, Edit::Connectors(connectors))
    });
    [heading].into_iter().chain(rows.into_iter().map(SettingRow::indented)).collect()
}

fn edit_connector(
    change: &mut Transaction,
    at: ConnectorAt,
    edit: impl FnOnce(&mut Connector),
) -> Result<(), Refusal> {
    let mut connectors = change.content(at.source).connectors;
    edit(connectors.get_mut(at.index).ok_or_else(|| Refusal::because("the connector is gone"))?);
    change.edit(at.source, Edit::Connectors(connectors))
}

fn property_setting(
    property: Property,
    value: Option<&String>,
    write: impl Fn(&mut Transaction, &str) -> Result<(), Refusal> + 'static,
) -> SettingRow {
    let setting = SettingRow::text(property.name(), value, write);
    match property.range() {
        ValueRange::OneOf(words) => setting.one_of(words),
        ValueRange::Text(words) | ValueRange::Count(words) => setting.completing(words),
        ValueRange::Length | ValueRange::Distance | ValueRange::Factor | ValueRange::Vector => {
            setting
        }
    }
}

fn colour_setting(
    name: &str,
    colour: Option<Rgb>,
    write: impl Fn(&mut Transaction, Option<Rgb>) -> Result<(), Refusal> + 'static,
) -> SettingRow {
    let setting = SettingRow::text(name, colour, move |change, typed| {
        let colour = Rgb::parse(typed);
        if colour.is_none() && !typed.trim().is_empty() {
            return Err(Refusal::because(format!(
                "no colour is called {typed}; #rrggbb works too"
            )));
        }
        write(change, colour)
    });
    setting.completing(Rgb::NAMED.map(|(name, _)| name))
}
