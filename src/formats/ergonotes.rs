//! The ErgoNotes 2.0 dialect.

use crate::outline::*;
use crate::text::rich::Body;
use crate::xml::{Element, Kind, Patch, SLOT, Spelling, Tag, is_space, local_name, unescape_text};
use std::ops::Range;

pub const KEY: &str = "ergonotes";

pub const EMPTY: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<ergonotes xmlns="http://www.ergonotes.com/XMLSchema/v2.xsd">
<nodes>
</nodes>
</ergonotes>
"#;

const SETTINGS: [(&str, &[&str]); 3] =
    [("type", &["normal", "alarm"]), ("addtext", &["false", "true"]), ("image", &[])];

static ABILITIES: Abilities = Abilities {
    key: KEY,
    title: "ErgoNotes",
    roots: Roots::Any,
    features: &[],
    is_rich: false,
    numbered_icon: true,
    placeholder_icon: Some(NO_IMAGE),
    fixed_attributes: &SETTINGS,
    encrypts_note: true,
    folded_by_default: true,
    must_state_a_fold: false,
    clues: Clues {
        clone: &[],
        summary: &[],
        pointer: &[],
        selected: &["selected", "Selected", "SELECTED"],
        locked: &["ncrypted", "NCRYPTED"],
        always_unfolded: &[],
        tick: &[],
        attribute: &[],
        tag: &[],
    },
    names: MarkupNames {
        ids: &["guid", "ID", "id"],
        identifying: &["name", "text", "href", "value"],
        verbatim: &["text"],
        structural: &["node"],
    },
};

/// Every node must have an image, and this one stands for none.
const NO_IMAGE: &str = "0";

pub struct ErgoNotes {
    /// The root element's namespace prefix, with its colon.
    prefix: String,
}

impl ErgoNotes {
    pub fn for_text(text: &str) -> Self {
        let root = Tag::first(text).name;
        Self { prefix: root[..root.len() - local_name(root).len()].to_owned() }
    }
}

fn means_true(value: &str) -> bool {
    value.trim().eq_ignore_ascii_case("true") || value.trim() == "1"
}

fn is_true(tag: &Tag, name: &str) -> bool {
    tag.get(name).is_some_and(|value| means_true(&value))
}

/// The stretches of a node's own TEXT and CDATA that hold anything, without the space around.
fn sections(markup: &str) -> Vec<Range<usize>> {
    let mut stretches: Vec<Range<usize>> = Vec::new();
    let mut extend = |span: Range<usize>| match stretches.last_mut() {
        Some(last) if last.end == span.start => last.end = span.end,
        _ => stretches.push(span),
    };
    for (token, _) in Element::root(markup).contents() {
        let mut at = token.span.start;
        if matches!(token.kind, Kind::Text | Kind::CData) {
            for part in markup[token.span].split(SLOT) {
                extend(at..at + part.len());
                at += part.len() + SLOT.len_utf8();
            }
        }
    }
    let trim = |span: Range<usize>| {
        let text = markup[span.clone()].trim_start_matches(is_space);
        span.end - text.len()..span.end - text.len() + text.trim_end_matches(is_space).len()
    };
    stretches.into_iter().map(trim).filter(|span| !span.is_empty()).collect()
}

/// The note that a node holds as its own text.
fn own_note(markup: &str) -> String {
    let decode = |span: Range<usize>| {
        let text = &markup[span];
        crate::xml::Tokens::new(text)
            .filter_map(|token| unescape_text(text, &token))
            .collect::<String>()
    };
    let parts: Vec<_> = sections(markup).into_iter().map(decode).collect();
    parts.join("\n").trim_matches(is_space).to_owned()
}

/// The note goes where it was, unless its edges are white space, which only `text` can keep.
fn write_note(node: &mut Patch, note: &str) {
    if node.tag().string("text").unwrap_or_else(|| own_note(node.text())) == note {
        return;
    }
    let sections = sections(node.text());
    if node.tag().attribute("text").is_some() || sections.is_empty() {
        // An empty attribute stays while it hides sections that would become the note.
        return node.set_or_unset(
            "text",
            Some(note).filter(|note| !note.is_empty() || !sections.is_empty()),
        );
    }
    let stays = !note.is_empty() && note.trim_matches(is_space) == note;
    for (index, span) in sections.into_iter().enumerate().rev() {
        let fits_cdata =
            !note.contains("]]>") && note.chars().all(|c| c != '\r' && node.spelling.holds_raw(c));
        if index > 0 || !stays {
            let start = node.text()[..span.start].trim_end_matches(is_space).len();
            node.replace(start..span.end, "");
        } else if fits_cdata && node.text()[span.clone()].starts_with("<![CDATA[") {
            node.replace(
                span,
                &format!("<![CDATA[{}]]>", note.replace('\n', node.spelling.line_break())),
            );
        } else {
            node.replace(span, &node.spelling.text(note));
        }
    }
    if !stays && !note.is_empty() {
        node.set("text", note);
    }
}

fn write_image(node: &mut Patch, image: &str) -> Result<(), Refusal> {
    image.parse::<i32>().map_err(|_| Refusal::because("an ErgoNotes icon is a number"))?;
    node.set("image", image);
    Ok(())
}

fn write_settings(node: &mut Patch, rows: &[Attribute]) -> Result<(), Refusal> {
    if rows.iter().any(|row| SETTINGS.iter().all(|(name, _)| *name != row.name)) {
        return Err(Refusal::because(
            "ErgoNotes cannot hold attributes other than type, addtext and image",
        ));
    }
    for (name, values) in SETTINGS {
        let stated = node.tag().string(name);
        match rows.iter().rfind(|row| row.name == name).map(|row| row.value.as_str()) {
            value if value == stated.as_deref() => {}
            Some(image) if values.is_empty() => write_image(node, image)?,
            None if values.is_empty() => {}
            Some(value) if !values.contains(&value) => {
                return Err(Refusal::because(format!("{name} must be {}", values.join(" or "))));
            }
            Some(default) if stated.is_none() && default == values[0] => {}
            value => node.set_or_unset(name, value),
        }
    }
    Ok(())
}

impl Dialect for ErgoNotes {
    fn abilities(&self) -> &'static Abilities {
        &ABILITIES
    }

    fn is_node(&self, name: &str) -> bool {
        name == "node" || local_name(name).eq_ignore_ascii_case("node")
    }

    fn brief(&self, markup: &str) -> Brief {
        let mut brief = Brief::default();
        for attribute in Tag::first(markup).attributes() {
            let is = |name: &str| attribute.name.eq_ignore_ascii_case(name);
            let is_true = || means_true(attribute.raw);
            if is("guid") {
                brief.id = Some(attribute.value().into_owned()).filter(|id| !id.is_empty());
            } else if is("expanded") {
                brief.folded = Some(!is_true());
            } else if is("selected") {
                brief.is_selected = is_true();
            }
        }
        brief
    }

    fn read(&self, markup: &str) -> Content {
        let attributes: Vec<_> = Tag::first(markup).attributes().collect();
        let get = |name: &str| {
            attributes
                .iter()
                .find(|found| found.name.eq_ignore_ascii_case(name))
                .map(|found| found.value())
        };
        let holds = |name: &str| get(name).is_some_and(|value| means_true(&value));
        let is_locked = holds("encrypted");
        let note = get("text")
            .map_or_else(|| if is_locked { String::new() } else { own_note(markup) }, Into::into);
        let stated = |&(name, _): &(&str, _)| Some(Attribute::new(name, get(name)?));
        Content {
            brief: self.brief(markup),
            note: (!note.is_empty()).then_some(Body::Plain(note)),
            icons: get("image").into_iter().map(Into::into).collect(),
            attributes: SETTINGS[..2].iter().filter_map(stated).collect(),
            is_alarm: get("type").is_some_and(|kind| kind.trim().eq_ignore_ascii_case("alarm")),
            note_follows_text: holds("addtext"),
            ciphertext: is_locked.then(String::new),
            ..Content::titled(get("name").unwrap_or_default())
        }
    }

    fn write(&self, node: &mut Patch, edit: &Edit) -> Result<(), Refusal> {
        match edit {
            Edit::Prose(Prose::Text, body) => node.set("name", &body.plain()),
            Edit::Prose(Prose::Note, _) if is_true(&node.tag(), "encrypted") => {
                return Err(Refusal::Locked);
            }
            Edit::Prose(Prose::Note, body) => write_note(node, &body.plain()),
            Edit::Icons(icons) => write_image(node, icons.last().map_or("0", String::as_str))?,
            Edit::Attributes(rows) => write_settings(node, rows)?,
            Edit::Folded(Some(false)) => node.set("expanded", "true"),
            Edit::Folded(_) if self.brief(node.text()).folded == Some(false) => {
                node.set("expanded", "false")
            }
            Edit::Selected(selected) if *selected != is_true(&node.tag(), "selected") => {
                node.set_or_unset("selected", selected.then_some("true"));
            }
            Edit::Id(id) => node.set("guid", id),
            other => {
                if let Some(feature) = other.feature() {
                    return Err(Refusal::Unsupported { format: ABILITIES.title, feature });
                }
            }
        }
        Ok(())
    }

    fn new_node(&self, neighbour: Option<&str>, spelling: &Spelling) -> String {
        let image = neighbour
            .and_then(|markup| Tag::first(markup).get("image"))
            .filter(|image| image.parse::<i32>().is_ok());
        let attributes =
            [("guid", &*self.new_id()), ("name", ""), ("image", image.as_deref().unwrap_or("0"))];
        spelling.empty_element(&format!("{}node", self.prefix), &attributes)
    }

    fn new_id(&self) -> String {
        uuid::Builder::from_random_bytes(fastrand::u128(..).to_le_bytes()).into_uuid().to_string()
    }

    fn make_room(&self, document: &mut Patch) -> Result<(), Refusal> {
        let is_list =
            |element: &Element| local_name(element.tag.name).eq_ignore_ascii_case("nodes");
        document.edit_child(is_list, &format!("<{}nodes/>", self.prefix), |list| list.add_slot());
        Ok(())
    }

    fn merging(&self, part: &Part) -> Merging {
        match part {
            Part::Attribute("expanded" | "selected") => Merging::Volatile,
            Part::Attribute("name") => Merging::Field("text"),
            Part::Attribute("text") | Part::Text => Merging::Field("note"),
            _ => Merging::Inside,
        }
    }

    fn faults(&self, markup: &str) -> Vec<String> {
        let tag = Tag::first(markup);
        let missing = ["name", "image"].into_iter().filter(|name| tag.attribute(name).is_none());
        let mut faults: Vec<_> =
            missing.map(|name| format!("the required attribute {name} is missing")).collect();
        for attribute in tag.attributes() {
            let value = attribute.value();
            let expected = match attribute.name {
                "guid" if uuid::Uuid::try_parse(&value).is_err() => "a GUID",
                "image" if value.parse::<i64>().is_err() => "an integer",
                "type" if !matches!(&*value, "normal" | "alarm") => "normal or alarm",
                "expanded" | "addtext" | "selected" | "encrypted"
                    if !matches!(&*value, "true" | "false") =>
                {
                    "true or false"
                }
                _ => continue,
            };
            faults.push(format!("{}=\"{value}\" should be {expected}", attribute.name));
        }
        if is_true(&tag, "encrypted") && markup.contains(SLOT) {
            faults.push("an encrypted node should hold no other nodes".into());
        }
        faults
    }
}
