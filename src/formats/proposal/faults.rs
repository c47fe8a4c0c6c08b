//! Values that are outside the format, for `check` to warn of.

use super::mapping::{self, RuleTable};
use super::names::Names;
use super::pairs::{Pair, value_in};
use super::roles::{self, ElementRole};
use super::value::ValueKind;
use crate::xml::Element;

pub fn in_node(markup: &str, names: &Names) -> Vec<String> {
    let node = Element::root(markup);
    let mut faults = in_attributes(&node, mapping::NODE, names);
    if let Some(time) = value_in(&names.attributes(&node.tag), "node:reminder") {
        faults.extend(in_value("node:reminder", time, ValueKind::Time));
    }
    for child in roles::children_of(&node, names) {
        let table = match child.role {
            ElementRole::Connector | ElementRole::RemoteConnector => mapping::CONNECTOR,
            ElementRole::Cloud => mapping::CLOUD,
            _ => continue,
        };
        faults.extend(in_attributes(&child.element, table, names));
    }
    faults
}

fn in_attributes(element: &Element, table: RuleTable, names: &Names) -> Vec<String> {
    let fault = |pair: &Pair| {
        let rule = table.iter().find(|rule| rule.new == pair.name)?;
        in_value(rule.new, &pair.value, rule.value)
    };
    names.within(element).attributes(&element.tag).iter().filter_map(fault).collect()
}

fn in_value(name: &str, text: &str, value: ValueKind) -> Option<String> {
    let is_wrong = value.to_old(text).is_none();
    is_wrong.then(|| format!("{name}=\"{text}\" should be {}", value.expected()))
}
