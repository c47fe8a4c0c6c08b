//! One node's own markup, from `.mm` to the proposal and back.

use super::mapping::{self as map, Pairs, Value, clean_text, pair};
use super::names::Names;
use super::styles::Styles;
use super::xhtml;
use crate::formats::freeplane::{
    IMAGE_HOOK, LATEX_HOOK, REMINDER_HOOK, carried_prose, carries_text, is_hook,
};
use crate::xml::{Element, Patch, SLOT, Spelling, Tag, is_illegal};

/// Holds, as text, a `.mm` element that the mapping has no place for.
pub const KEPT: &str = "foldmap:element";
const REMINDER: &str = "foldmap:reminder";

fn escape(value: &str) -> String {
    Spelling::default().attribute(value)
}

/// `font` holds text properties to keep that `.mm` has no name for.
pub fn to_new(
    markup: &str,
    names: &Names,
    styles: &mut Styles,
    mut font: Pairs,
) -> (Pairs, Vec<String>) {
    let node = Element::root(markup);
    let mut pairs = map::to_new(&node.tag, map::NODE, |name| carries_text(name) || name == "COLOR");
    font.extend(map::to_new(&node.tag, map::FONT, |name| name != "COLOR"));
    if node.tag.attribute("ENCRYPTED_CONTENT").is_some() {
        pairs.push(pair("node:encrypted", "true"));
    }
    let prose = xhtml::ELEMENTS
        .iter()
        .filter_map(|&(prose, name)| xhtml::to_new(&node, prose, name, names));
    let (mut children, mut rows, mut layout): (Vec<_>, _, _) =
        (prose.collect(), String::new(), None);
    let mut has_font = false;
    for child in node.children().filter(|child| carried_prose(child).is_none()) {
        let tag = &child.tag;
        let mapped = |table| map::to_new(tag, table, |_| false);
        let is_bare = child.inner().trim().is_empty();
        let is_clean = |name: &str| tag.get(name).is_some_and(|value| !value.contains(is_illegal));
        let reminder = is_hook(&child, REMINDER_HOOK).then(|| child.child("Parameters")).flatten();
        match tag.name {
            "icon" if is_bare => children.push(names.element("node:icon", &mapped(map::ICON), "")),
            "cloud" if is_bare => {
                children.push(names.element("node:cloud", &mapped(map::CLOUD), ""))
            }
            "font" if is_bare && !has_font && tag.attribute("COLOR").is_none() => {
                has_font = true;
                font.extend(mapped(map::FONT));
            }
            "edge" if is_bare => {
                let style = styles.automatic("graphic", mapped(map::EDGE));
                children.push(names.element("node:edge", &[pair("draw:style-name", style)], ""));
            }
            "attribute_layout" if layout.is_none() => layout = Some(mapped(map::LAYOUT)),
            "attribute" if tag.attribute("VALUE").is_some() => {
                let value = tag.get("VALUE").filter(|_| is_clean("VALUE")).unwrap_or_default();
                let pairs =
                    map::to_new(tag, map::ATTRIBUTE, |name| name == "VALUE" && is_clean(name));
                rows += &names.element(
                    "attribute:attribute",
                    &pairs,
                    &Spelling::default().text(&value),
                );
            }
            "arrowlink" if is_bare => {
                children.push(connector_to_new(tag, node.tag.string("ID"), names))
            }
            "hook" if is_bare && is_hook(&child, IMAGE_HOOK) && is_clean("URI") => {
                let mut pairs =
                    map::to_new(tag, &[], |name| matches!(name, "NAME" | "URI" | "SIZE"));
                pairs.extend(
                    tag.get("SIZE").map(|size| pair("draw:transform", format!("scale({size})"))),
                );
                let image = names.element(
                    "draw:image",
                    &[pair("xlink:href", tag.get("URI").unwrap_or_default())],
                    "",
                );
                children.push(names.element("draw:frame", &pairs, &image));
            }
            "hook"
                if is_hook(&child, LATEX_HOOK)
                    && is_clean("EQUATION")
                    && tag.attributes().count() == 2 =>
            {
                let equation = names.element(
                    "latex:equation",
                    &[],
                    &clean_text(&tag.get("EQUATION").unwrap_or_default()),
                );
                children.push(names.element("node:content", &[], &equation));
            }
            _ => match reminder
                .and_then(|list| Some((Value::Time.to_new(&list.tag.get("REMINDUSERAT")?)?, list)))
            {
                Some((time, list)) if pairs.iter().all(|(name, _)| name != "node:reminder") => {
                    pairs.push(pair("node:reminder", time));
                    children.extend(
                        (list.tag.attributes().count() > 1)
                            .then(|| names.kept(REMINDER, child.markup())),
                    );
                }
                _ => children.push(names.kept(KEPT, child.markup())),
            },
        }
    }
    if layout.is_some() || !rows.is_empty() {
        children.push(names.element("node:attributes", &layout.unwrap_or_default(), &rows));
    }
    if !font.is_empty() {
        pairs.push(pair("text:style-name", styles.automatic("text", font)));
    }
    (pairs, children)
}

/// The whole element, with a slot if the `.mm` node has one.
pub fn element_to_new(markup: &str, names: &Names, styles: &mut Styles, font: Pairs) -> String {
    let (pairs, children) = to_new(markup, names, styles, font);
    let mut inner: String = children.iter().flat_map(|child| ["\n", child]).collect();
    inner.extend(markup.contains(SLOT).then_some(SLOT));
    inner.extend((!inner.is_empty()).then_some('\n'));
    names.element("node:node", &pairs, &inner)
}

fn connector_to_new(tag: &Tag, source: Option<String>, names: &Names) -> String {
    let label =
        |name: &str| tag.get(name).filter(|label| !label.is_empty() && !label.contains(is_illegal));
    let mut pairs =
        map::to_new(tag, map::CONNECTOR, |name| name.ends_with("_LABEL") && label(name).is_some());
    pairs.extend(source.map(|id| pair("draw:start-shape", id)));
    let labels = map::LABELS.iter().filter_map(|(old, new)| {
        Some(names.element(new, &[], &Spelling::default().text(&label(old)?)))
    });
    names.element("draw:connector", &pairs, &labels.collect::<String>())
}

/// A node's text properties, inline and through its style.
pub fn font_of(node: &Element, names: &Names, styles: &Styles) -> Pairs {
    let inline =
        names.child(node, "style:text-properties").map(|child| names.attributes(&child.tag));
    styles.resolve(names.get(&node.tag, "text:style-name").as_deref(), inline.unwrap_or_default())
}

/// The `.mm` node attribute and `font` element for text properties.
pub fn font_to_old(font: Pairs) -> (String, String) {
    let (colour, font): (Pairs, Pairs) = font
        .into_iter()
        .partition(|(name, _)| matches!(name.as_str(), "fo:color" | "foldmap:color"));
    let font = Some(map::to_old(&font, map::FONT)).filter(|font| !font.is_empty());
    (map::to_old(&colour, map::FONT), font.map_or(String::new(), |font| format!("\n<font{font}/>")))
}

/// Also returns how many elements and attributes `.mm` has no place for.
pub fn to_old(markup: &str, names: &Names, styles: &Styles) -> (String, usize) {
    let node = Element::root(markup);
    let pairs = names.attributes(&node.tag);
    let mut unknown = pairs.iter().filter(|(name, _)| name.starts_with('?')).count();
    let (colour, mut children) = font_to_old(font_of(&node, names, styles));
    let (mut text, mut attributes) = (String::new(), map::to_old(&pairs, map::NODE) + &colour);
    if names.get(&node.tag, "node:encrypted").is_some_and(|flag| flag == "true")
        && !attributes.contains(" ENCRYPTED_CONTENT=")
    {
        attributes += " ENCRYPTED_CONTENT=\"\"";
    }
    for child in node.children() {
        let (name, pairs) = (names.name_of(&child.tag), names.attributes(&child.tag));
        let prose =
            xhtml::ELEMENTS.iter().find(|(_, element)| *element == name).map(|&(prose, _)| prose);
        let markup = match (name.as_str(), prose, names.child(&child, "latex:equation")) {
            ("node:content", _, Some(equation)) => format!(
                "<hook EQUATION=\"{}\" NAME=\"{LATEX_HOOK}\"/>",
                escape(equation.text().trim())
            ),
            (_, Some(prose), _) => {
                let carriers = xhtml::to_old(&child, prose, names);
                text += &carriers.attributes;
                carriers.elements
            }
            ("node:icon", ..) => format!("<icon{}/>", map::to_old(&pairs, map::ICON)),
            ("node:cloud", ..) => format!("<cloud{}/>", map::to_old(&pairs, map::CLOUD)),
            ("node:edge", ..) => {
                let properties =
                    styles.resolve(names.get(&child.tag, "draw:style-name").as_deref(), pairs);
                let is_hidden = properties.contains(&pair("draw:stroke", "none"));
                let shown: Pairs = properties
                    .into_iter()
                    .filter(|(name, _)| !is_hidden || name != "draw:style")
                    .collect();
                format!("<edge{}/>", map::to_old(&shown, map::EDGE))
            }
            ("node:attributes", ..) => attributes_to_old(&child, &pairs, names),
            ("draw:connector", ..) => {
                let label = |(old, new): &(&str, &str)| {
                    Some(format!(" {old}=\"{}\"", escape(&names.child(&child, new)?.text())))
                };
                format!(
                    "<arrowlink{}{}/>",
                    map::to_old(&pairs, map::CONNECTOR),
                    map::LABELS.iter().filter_map(label).collect::<String>()
                )
            }
            ("draw:frame", ..) => {
                let uri = names
                    .child(&child, "draw:image")
                    .and_then(|image| names.get(&image.tag, "xlink:href"));
                let scale = names.get(&child.tag, "draw:transform");
                let size = scale.as_ref().and_then(|scale| {
                    scale.split(['(', ')', ' ']).find(|part| part.parse::<f64>().is_ok())
                });
                let size = size.map_or(String::new(), |size| format!(" SIZE=\"{size}\""));
                format!(
                    "<hook URI=\"{}\"{size}{} NAME=\"{IMAGE_HOOK}\"/>",
                    escape(&uri.unwrap_or_default()),
                    map::to_old(&pairs, &[])
                )
            }
            (KEPT, ..) => child.text(),
            (REMINDER | "style:text-properties", ..) => continue,
            _ => {
                unknown += 1;
                continue;
            }
        };
        children.extend(["\n", &markup].into_iter().filter(|_| !markup.is_empty()));
    }
    children += &reminder_to_old(&node, names).unwrap_or_default();
    children.extend(markup.contains(SLOT).then_some(SLOT));
    let rest = if children.is_empty() { "/>".into() } else { format!(">{children}\n</node>") };
    (format!("<node{text}{attributes}{rest}"), unknown)
}

fn attributes_to_old(table: &Element, layout: &Pairs, names: &Names) -> String {
    let layout = Some(map::to_old(layout, map::LAYOUT)).filter(|layout| !layout.is_empty());
    let rows = table.children().filter(|row| names.is(row, "attribute:attribute")).map(|row| {
        let attributes = map::to_old(&names.attributes(&row.tag), map::ATTRIBUTE);
        match attributes.contains(" VALUE=\"") {
            true => format!("<attribute{attributes}/>"),
            false => format!("<attribute{attributes} VALUE=\"{}\"/>", escape(&row.text())),
        }
    });
    layout
        .map(|layout| format!("<attribute_layout{layout}/>"))
        .into_iter()
        .chain(rows)
        .collect::<Vec<_>>()
        .join("\n")
}

fn reminder_to_old(node: &Element, names: &Names) -> Option<String> {
    let time = Value::Time.to_old(&names.get(&node.tag, "node:reminder")?)?;
    let kept = names.child(node, REMINDER).map(|hook| hook.text());
    let spelling = Spelling::default();
    let mut hook =
        Patch::new(kept.unwrap_or(format!("<hook NAME=\"{REMINDER_HOOK}\"/>")), &spelling, "\n");
    hook.edit_child(
        |child| child.tag.is("Parameters"),
        "<Parameters/>",
        |list| list.set("REMINDUSERAT", &time),
    );
    Some(format!("\n{}", hook.finish()))
}
