//! Writes one field into a node's markup so that every Freeplane reads it back the same.

use super::read::{self, CONNECTOR_LABELS, is_html, plain_carrier};
use super::*;
use crate::text::rich::{Body, Rgb, plain_to_html};
use crate::xml::{Raw, is_space};

pub fn apply(node: &mut Patch, edit: &Edit, has_new_sides: bool) {
    match edit {
        Edit::Prose(prose, body) => write_prose(node, *prose, body),
        Edit::Link(link) => node.set_or_unset("LINK", link.as_deref()),
        Edit::Icons(icons) => {
            let render = |name: &String| node.spelling.empty_element("icon", &[("BUILTIN", name)]);
            let markups = reuse(node, "icon", icons, |old| read::content(old).icons.pop(), render);
            node.set_list(|child| child.tag.is("icon"), &markups);
        }
        Edit::Attributes(rows) => {
            // A changed row is written afresh, which drops a typed value that would override it.
            let render = |row: &Attribute| {
                node.spelling
                    .empty_element("attribute", &[("NAME", &row.name), ("VALUE", &row.value)])
            };
            let markups =
                reuse(node, "attribute", rows, |old| read::content(old).attributes.pop(), render);
            node.set_list(
                |child| child.tag.is("attribute") && child.tag.attribute("VALUE").is_some(),
                &markups,
            );
        }
        Edit::Tags(tags) => node
            .set_or_unset("TAGS", Some(tags.join("\n").as_str()).filter(|tags| !tags.is_empty())),
        Edit::Connectors(connectors) => {
            let markups: Vec<_> = connectors
                .iter()
                .map(|connector| connector_markup(connector, node.spelling))
                .collect();
            node.set_list(|child| child.tag.is("arrowlink"), &markups);
        }
        Edit::Reminder(time) => write_hook(node, REMINDER_HOOK, time.as_ref(), |hook, time| {
            let is_parameters = |child: &Element| child.tag.is("Parameters");
            hook.edit_child(is_parameters, "<Parameters/>", |list| {
                list.set("REMINDUSERAT", &time.to_string())
            });
        }),
        Edit::Image(uri) => write_hook(node, IMAGE_HOOK, uri.as_ref(), |hook, uri| {
            hook.set("URI", &uri.replace(' ', "%20"))
        }),
        Edit::StartsGroup(starts) => write_hook(node, GROUP_HOOK, starts.then_some(()), |_, ()| {}),
        Edit::Look(look) => write_look(node, look),
        Edit::Style(key) if *key == read::content(node.text()).style => {}
        Edit::Style(key) => {
            let is_built_in = key.as_deref().is_some_and(info::is_built_in);
            node.set_or_unset("STYLE_REF", key.as_deref().filter(|_| !is_built_in));
            node.set_or_unset("LOCALIZED_STYLE_REF", key.as_deref().filter(|_| is_built_in));
        }
        Edit::Side(side) if read::brief(node.text()).side == Some(*side) => {}
        Edit::Side(side) => node.set(
            "POSITION",
            match (side, has_new_sides) {
                (Side::Left, false) => "left",
                (Side::Right, false) => "right",
                (Side::Left, true) => "top_or_left",
                (Side::Right, true) => "bottom_or_right",
            },
        ),
        Edit::Ciphertext(ciphertext) if node.tag().string("ENCRYPTED_CONTENT") == *ciphertext => {}
        Edit::Ciphertext(ciphertext) => {
            node.set_or_unset("ENCRYPTED_CONTENT", ciphertext.as_deref())
        }
        Edit::Folded(folded) => {
            node.set_or_unset("FOLDED", folded.map(|folded| if folded { "true" } else { "false" }))
        }
        Edit::Id(id) => node.set("ID", id),
        Edit::CloneOf(reference) => write_clone(node, reference.as_ref()),
        Edit::Touch(time) if node.tag().attribute("MODIFIED").is_some() => {
            node.set("MODIFIED", &time.to_string())
        }
        Edit::Touch(_) | Edit::Selected(_) => {}
    }
}

/// Markup for each value: the element that already says it, or else a new one.
fn reuse<T: PartialEq>(
    node: &Patch,
    name: &str,
    values: &[T],
    read: impl Fn(&str) -> Option<T>,
    render: impl Fn(&T) -> String,
) -> Vec<String> {
    let said = |child: Element| {
        (read(&format!("<node>{}</node>", child.markup())), child.markup().to_owned())
    };
    let mut old: Vec<_> = node.element().children_named(name).map(said).collect();
    let markup = |value| match old.iter().position(|(said, _)| said.as_ref() == Some(value)) {
        Some(index) => old.remove(index).1,
        None => render(value),
    };
    values.iter().map(markup).collect()
}

fn connector_markup(connector: &Connector, spelling: &Spelling) -> String {
    let blank = r#"<arrowlink DESTINATION="" STARTARROW="NONE" ENDARROW="DEFAULT"/>"#;
    let mut patch = Patch::new(
        if connector.markup.is_empty() { blank } else { &connector.markup },
        spelling,
        "",
    );
    patch.set("DESTINATION", &connector.target);
    for (name, label) in CONNECTOR_LABELS.iter().zip(&connector.labels) {
        if patch.tag().get(name).unwrap_or_default() != *label {
            patch.set_or_unset(name, Some(label.as_str()).filter(|label| !label.is_empty()));
        }
    }
    patch.finish()
}

fn write_hook<T>(node: &mut Patch, name: &str, value: Option<T>, fill: impl FnOnce(&mut Patch, T)) {
    let is_it = |child: &Element| is_hook(child, name);
    match value {
        Some(value) => {
            node.edit_child(is_it, &format!("<hook NAME=\"{name}\"/>"), |hook| fill(hook, value))
        }
        None => node.remove_all(is_it),
    }
}

fn write_look(node: &mut Patch, new: &Look) {
    let old = read::content(node.text()).look;
    let spell = |colour: Option<Rgb>| colour.map(|colour| colour.to_string());
    let flag = |flag: Option<bool>| flag.map(|flag| flag.to_string());
    for (name, alpha, old, new) in [
        ("COLOR", "ALPHA", old.colour, new.colour),
        ("BACKGROUND_COLOR", "BACKGROUND_ALPHA", old.background, new.background),
    ] {
        if old != new {
            node.set_or_unset(name, spell(new).as_deref());
            node.unset(alpha);
        }
    }
    if old.numbered != new.numbered {
        node.set_or_unset("NUMBERED", flag(new.numbered).as_deref());
    }
    for (element, name, old, new) in [
        ("font", "BOLD", flag(old.bold), flag(new.bold)),
        ("font", "ITALIC", flag(old.italic), flag(new.italic)),
        ("font", "STRIKETHROUGH", flag(old.strike), flag(new.strike)),
        ("edge", "COLOR", spell(old.edge), spell(new.edge)),
        ("cloud", "COLOR", spell(old.cloud), spell(new.cloud)),
    ] {
        if old != new {
            node.edit_child(
                |child| child.tag.is(element),
                &format!("<{element}/>"),
                |child| child.set_or_unset(name, new.as_deref()),
            );
            let is_gone = element == "cloud" && new.is_none();
            node.remove_all(|child| {
                child.tag.is(element) && (is_gone || child.tag.attributes().next().is_none())
            });
        }
    }
}

fn write_clone(node: &mut Patch, reference: Option<&CloneRef>) {
    CLONE_ATTRIBUTES.iter().for_each(|name| node.unset(name));
    let Some(CloneRef { id, shares_children }) = reference else { return };
    let names: Vec<_> =
        node.tag().attributes().map(|attribute| attribute.name.to_ascii_uppercase()).collect();
    names
        .iter()
        .filter(|name| !PER_COPY.contains(&name.as_str()))
        .for_each(|name| node.unset(name));
    node.remove_all(|child| !child.tag.is("arrowlink"));
    node.set(if *shares_children { "TREE_ID" } else { "CONTENT_ID" }, id);
}

fn write_prose(node: &mut Patch, prose: Prose, body: &Body) {
    let old = read::content(node.text());
    if old.prose(prose).unwrap_or(&Body::default()) == body {
        return;
    }
    let is_carrier = |child: &Element| carried_prose(child) == Some(prose);
    let is_rich = |child: &Element| is_carrier(child) && child.tag.is("richcontent");
    let rich = node.element().children().filter(is_rich).last();
    let takes_plain = rich.as_ref().is_some_and(|rich| {
        plain_carrier(rich).is_some()
            || rich.tag.get("CONTENT-TYPE").is_some_and(|kind| kind.starts_with("plain/"))
    });
    let rich = rich.map(|rich| rich.markup().to_owned());
    if prose == Prose::Text {
        node.unset("LOCALIZED_TEXT");
        node.unset("OBJECT");
        // Plain text that starts like HTML would be taken for it.
        let fits_attribute = match body {
            Body::Plain(text) => !is_html(text),
            Body::Html(html) => {
                rich.is_none() && matches!(old.text, Body::Html(_)) && is_html(html)
            }
        };
        if fits_attribute {
            node.remove_all(is_carrier);
            return node.set("TEXT", body.source());
        }
        node.unset("TEXT");
    }
    if body.source().is_empty() {
        return node.remove_all(is_carrier);
    }
    let kind = if prose == Prose::Text { "NODE".into() } else { prose.name().to_ascii_uppercase() };
    let mut rich = Patch::new(
        rich.unwrap_or(format!("<richcontent TYPE=\"{kind}\"/>")),
        node.spelling,
        &node.inner_margin(),
    );
    match body {
        Body::Plain(text) if takes_plain => {
            // Freeplane decodes no numeric references here, so all that the encoding has is raw.
            let raw = if node.spelling.raw == Raw::Astral { Raw::All } else { node.spelling.raw };
            set_body(
                &mut rich,
                &format!("<text>{}</text>", Spelling { raw, ..node.spelling.clone() }.text(text)),
            );
        }
        Body::Plain(text) => set_body(&mut rich, &plain_to_html(text, node.spelling)),
        Body::Html(html) => {
            set_body(&mut rich, html);
            if let Some(kind) = rich
                .tag()
                .get("CONTENT-TYPE")
                .and_then(|kind| Some(kind.strip_prefix("plain/")?.to_owned()))
            {
                rich.set("CONTENT-TYPE", &format!("xml/{kind}"));
            }
        }
    }
    // FreeMind 0.8's hook, which Freeplane never shows, gives way to rich content here.
    node.set_list(is_carrier, &[rich.finish()]);
}

/// Replaces what an element holds, keeping the white space around it.
fn set_body(rich: &mut Patch, markup: &str) {
    let (body, inner) = (rich.element().body, rich.element().inner().to_owned());
    let trimmed = inner.trim_start_matches(is_space);
    if trimmed.is_empty() {
        return rich.set_inner(&format!("{0}{markup}{0}", rich.spelling.newline));
    }
    let start = body.end - trimmed.len();
    rich.replace(start..start + trimmed.trim_end_matches(is_space).len(), markup);
}
