//! Reads and writes a map's `attribute_registry`. Its flags are true by being present, even as
//! `"false"`.

use crate::outline::{AttributeSet, Registry, ShownAttributes};
use crate::xml::{Element, Patch, Spelling, Tag};

const REGISTRY: &str = "attribute_registry";
const SET: &str = "attribute_name";
const VALUE: &str = "attribute_value";

pub fn read(map: &Element) -> Registry {
    let Some(registry) = map.child(REGISTRY) else { return Registry::default() };
    Registry {
        sets: registry.children_named(SET).map(|set| read_set(&set)).collect(),
        restricts_names: has_flag(&registry.tag, "RESTRICTED"),
        shown: match registry.tag.get("SHOW_ATTRIBUTES").as_deref() {
            Some("selected") => ShownAttributes::Visible,
            Some("hide") => ShownAttributes::None,
            _ => ShownAttributes::All,
        },
    }
}

fn read_set(set: &Element) -> AttributeSet {
    AttributeSet {
        name: set.tag.string("NAME").unwrap_or_default(),
        values: set.children_named(VALUE).filter_map(|value| value.tag.string("VALUE")).collect(),
        is_restricted: has_flag(&set.tag, "RESTRICTED"),
        is_visible: has_flag(&set.tag, "VISIBLE"),
    }
}

fn has_flag(tag: &Tag, name: &str) -> bool {
    tag.attribute(name).is_some()
}

fn set_flag(element: &mut Patch, name: &str, is_set: bool) {
    if has_flag(&element.tag(), name) != is_set {
        element.set_or_unset(name, is_set.then_some("true"));
    }
}

pub fn write(map: &mut Patch, registry: &Registry) {
    let old = read(&map.element());
    if old == *registry {
        return;
    }
    let is_registry = |child: &Element| child.tag.is(REGISTRY);
    map.edit_child(is_registry, &format!("<{REGISTRY}/>"), |element| {
        set_flag(element, "RESTRICTED", registry.restricts_names);
        if registry.shown != old.shown {
            let shown = match registry.shown {
                ShownAttributes::All => None,
                ShownAttributes::Visible => Some("selected"),
                ShownAttributes::None => Some("hide"),
            };
            element.set_or_unset("SHOW_ATTRIBUTES", shown);
        }
        let markups: Vec<_> = registry.sets.iter().map(|set| set_markup(element, set)).collect();
        element.set_list(|child| child.tag.is(SET), &markups);
    });
    map.remove_all(|child| child.markup() == format!("<{REGISTRY}/>"));
}

fn set_markup(registry: &Patch, set: &AttributeSet) -> String {
    let spelling = registry.spelling;
    let old = registry.element().children_named(SET).find(|old| read_set(old).name == set.name);
    let markup = match old {
        Some(old) if read_set(&old) == *set => return old.markup().to_owned(),
        Some(old) => old.markup().to_owned(),
        None => spelling.empty_element(SET, &[("NAME", &set.name)]),
    };
    let mut element = Patch::new(markup, spelling, &registry.inner_margin());
    set_flag(&mut element, "RESTRICTED", set.is_restricted);
    set_flag(&mut element, "VISIBLE", set.is_visible);
    // Freeplane would otherwise forget the values when it saves.
    if !set.is_restricted {
        set_flag(&mut element, "MANUAL", true);
    }
    let markups: Vec<_> =
        set.values.iter().map(|value| value_markup(&element.element(), value, spelling)).collect();
    element.set_list(|child| child.tag.is(VALUE), &markups);
    element.finish()
}

fn value_markup(set: &Element, value: &str, spelling: &Spelling) -> String {
    let says_it = |old: &Element| old.tag.get("VALUE").is_some_and(|old| old == value);
    match set.children_named(VALUE).find(says_it) {
        Some(old) => old.markup().to_owned(),
        None => spelling.empty_element(VALUE, &[("VALUE", value)]),
    }
}
