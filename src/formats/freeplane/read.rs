//! Decodes a node's fields as Freeplane does.

use super::properties::{self, Holder};
use super::schema::{
    ALWAYS_UNFOLDED_HOOK, CLONE_ATTRIBUTES, FREE_HOOK, GROUP_HOOK, IMAGE_HOOK, LATEX_HOOK,
    REMINDER_HOOK, SUMMARY_HOOK, carried_prose, is_html, plain_carrier,
};
use super::{arrowlink, attributes, conditions, object};
use crate::outline::{Brief, CloneRef, Content, Property, Prose, Side, Sides};
use crate::text::rich::{Body, Notation, Rgb};
use crate::text::unix_lines;
use crate::xml::{Element, Tag, XmlAttribute, is_space, unescape};

const DEFAULT_CLOUD: Rgb = Rgb(240, 240, 240);

/// Calls `visit` with each attribute under its name in capitals. It goes backwards, so that of a
/// repeated attribute the first has the last word.
fn each_attribute<'a>(tag: &Tag<'a>, mut visit: impl FnMut(&str, &XmlAttribute<'a>)) {
    let attributes: Vec<_> = tag.attributes().collect();
    for attribute in attributes.iter().rev() {
        if attribute.name.bytes().any(|byte| byte.is_ascii_lowercase()) {
            visit(&attribute.name.to_ascii_uppercase(), attribute);
        } else {
            visit(attribute.name, attribute);
        }
    }
}

pub fn brief(markup: &str) -> Brief {
    let tag = Tag::first(markup);
    let mut brief = Brief { is_floating: !tag.is("node"), ..Brief::default() };
    each_attribute(&tag, |name, attribute| read_brief(&mut brief, name, attribute));
    brief
}

fn read_brief(brief: &mut Brief, name: &str, attribute: &XmlAttribute) {
    let value = || attribute.value().into_owned();
    match name {
        "ID" => brief.id = Some(value()).filter(|id| !id.is_empty()),
        "FOLDED" => brief.folded = Some(attribute.raw.trim().eq_ignore_ascii_case("true")),
        "POSITION" => {
            let is_left = attribute.raw.to_ascii_lowercase().trim().ends_with("left");
            brief.side = Some(if is_left { Side::Left } else { Side::Right });
        }
        _ if CLONE_ATTRIBUTES.contains(&name) => {
            brief.clone_of = Some(CloneRef { id: value(), shares_children: name != "CONTENT_ID" });
        }
        _ => {}
    }
}

pub fn content(markup: &str) -> Content {
    let node = Element::root(markup);
    let mut content = Content { has_formula_syntax: true, ..Content::default() };
    let mut localized = None;
    let mut object = None;
    each_attribute(&node.tag, |name, attribute| {
        let value = || attribute.value().into_owned();
        let time = || attribute.raw.trim().parse().ok().filter(|&time| time > 0);
        match name {
            "TEXT" if is_html(&attribute.value()) => content.text = Body::Html(value()),
            "TEXT" => content.text = Body::Plain(value()),
            "LOCALIZED_TEXT" => localized = Some(value()),
            "OBJECT" => object = Some(value()),
            "CREATED" => content.created = time(),
            "MODIFIED" => content.modified = time(),
            "LINK" => content.link = Some(value()).filter(|link| !link.is_empty()),
            "TAGS" => {
                content.tags =
                    value().lines().filter(|tag| !tag.is_empty()).map(Into::into).collect()
            }
            "COLOR" => content.look.colour = Rgb::parse(attribute.raw),
            "BACKGROUND_COLOR" => content.look.background = Rgb::parse(attribute.raw),
            "NUMBERED" => content.look.numbered = Some(attribute.raw == "true"),
            "FORMAT" => {
                content.look.notations[Prose::Text as usize] = Some(notation(attribute.raw));
                properties::read_attribute(Holder::Node, attribute, &mut content.properties);
            }
            "TEXT_SHORTENED" => content.look.minimised = Some(attribute.raw == "true"),
            "CHILD_NODES_LAYOUT" => content.look.children_sides = children_sides(attribute.raw),
            "STYLE_REF" | "LOCALIZED_STYLE_REF" => content.style = Some(value()),
            "ENCRYPTED_CONTENT" => content.ciphertext = Some(value()),
            "ID" | "FOLDED" | "POSITION" => read_brief(&mut content.brief, name, attribute),
            _ if CLONE_ATTRIBUTES.contains(&name) => {
                read_brief(&mut content.brief, name, attribute)
            }
            _ => properties::read_attribute(Holder::Node, attribute, &mut content.properties),
        }
    });
    if let Some(alias) = content.properties.get(&Property::Alias) {
        content.facts.push(("alias", alias.clone()));
    }
    if content.look.background.is_some() && node.tag.has("BACKGROUND_ALPHA", "0") {
        content.look.background = None;
    }
    if let Some(key) = localized {
        content.text = Body::Plain(translate(&key));
    } else if let Some(object) = object {
        content.text = Body::Plain(object::text(&object, content.text.source()));
        content.typed_text = object::read(&object);
    }
    for child in node.children() {
        read_child(&mut content, &child);
    }
    content
}

fn notation(name: &str) -> Notation {
    let name = name.to_ascii_lowercase();
    if name.contains("markdown") {
        Notation::Markdown
    } else if name.contains("latex") {
        Notation::Latex
    } else {
        Notation::Ordinary
    }
}

/// A layout is a direction, the sides and an alignment, as in `TOPTOBOTTOM_RIGHT_CENTERED`.
fn children_sides(layout: &str) -> Option<Sides> {
    match layout.split('_').nth(1)? {
        "LEFT" | "TOP" => Some(Sides::Only(Side::Left)),
        "RIGHT" | "BOTTOM" => Some(Sides::Only(Side::Right)),
        "BOTHSIDES" => Some(Sides::Both),
        _ => None,
    }
}

/// Freeplane shows a translation, which we have only for the key that new maps start with.
fn translate(key: &str) -> String {
    if key == "new_mindmap" { "New Mindmap" } else { key }.to_owned()
}

fn read_child(content: &mut Content, child: &Element) {
    let tag = &child.tag;
    let look = &mut content.look;
    let colour = || tag.get("COLOR").and_then(|colour| Rgb::parse(&colour));
    let mut read_properties =
        |name| properties::read(Holder::Child(name), tag, &mut content.properties);
    if let Some(prose) = carried_prose(child) {
        read_prose(content, prose, child);
    } else if tag.is("icon") {
        content.icons.extend(tag.string("BUILTIN"));
    } else if tag.is("attribute") {
        content.attributes.extend(attributes::read(tag));
    } else if tag.is("attribute_layout") {
        read_properties("attribute_layout");
    } else if tag.is("font") {
        let flag = |name| tag.get(name).map(|value| value.eq_ignore_ascii_case("true"));
        look.bold = flag("BOLD").or(look.bold);
        look.italic = flag("ITALIC").or(look.italic);
        look.strike = flag("STRIKETHROUGH").or(look.strike);
        read_properties("font");
    } else if tag.is("edge") {
        look.edge = colour().or(look.edge);
        read_properties("edge");
    } else if tag.is("cloud") {
        look.cloud = colour().or(look.cloud).or(Some(DEFAULT_CLOUD));
        read_properties("cloud");
    } else if tag.is("arrowlink") {
        content.connectors.push(arrowlink::read(child));
    } else if tag.is("hook") {
        read_hook(content, child);
    }
}

fn read_prose(content: &mut Content, prose: Prose, element: &Element) {
    if let Some(content_type) = element.tag.get("CONTENT-TYPE")
        && let Some((_, subtype)) = content_type.split_once('/')
        && !subtype.is_empty()
    {
        content.look.notations[prose as usize] = Some(notation(subtype));
    }
    let inner = element.inner().trim_matches(is_space);
    let body = match plain_carrier(element) {
        Some(text) => Body::Plain(text.text()),
        None if element.tag.is("hook") => return,
        None if inner.contains('<') => Body::Html(inner.to_owned()),
        None => Body::Plain(unescape(&unix_lines(inner)).into_owned()),
    };
    match prose {
        _ if body.source().is_empty() => {}
        Prose::Text => content.text = body,
        Prose::Details => content.details = Some(body),
        Prose::Note if element.tag.is("hook") && content.note.is_some() => {}
        Prose::Note => content.note = Some(body),
    }
}

fn read_hook(content: &mut Content, hook: &Element) {
    let parameter = |name| hook.child("Parameters")?.tag.string(name);
    match &*hook.tag.get("NAME").unwrap_or_default() {
        GROUP_HOOK => content.starts_group = true,
        SUMMARY_HOOK => content.is_summary = true,
        FREE_HOOK => content.is_free = true,
        ALWAYS_UNFOLDED_HOOK => content.is_always_unfolded = true,
        IMAGE_HOOK => {
            content.image = hook.tag.string("URI");
            if content.image.is_some() {
                properties::read(Holder::Image, &hook.tag, &mut content.properties);
            }
        }
        LATEX_HOOK => content.equation = hook.tag.string("EQUATION"),
        REMINDER_HOOK => {
            content.reminder = parameter("REMINDUSERAT").and_then(|time| time.parse().ok());
            let script = parameter("SCRIPT").filter(|script| !script.is_empty());
            content.facts.extend(script.map(|script| ("reminder script", script)));
        }
        "accessories/plugins/ClonePlugin.properties" => {
            content.facts.extend(parameter("CLONE_IDS").map(|ids| ("FreeMind clones", ids)));
        }
        "NodeConditionalStyles" => content.style_rules = conditions::read_rules(hook),
        _ => {}
    }
}
