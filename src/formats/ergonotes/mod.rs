//! The ErgoNotes 2.0 dialect.

mod adapt;
mod note;
mod settings;

use crate::outline::{
    Abilities, Attribute, Brief, Clues, Content, Dialect, Edit, FixedAttribute, MarkupNames,
    Merging, Part, Prose, Refusal, Report, Roots,
};
use crate::text::rich::Body;
use crate::xml::{Element, Patch, SLOT, Spelling, Tag, local_name};
use std::borrow::Cow;

pub const EMPTY: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<ergonotes xmlns="http://www.ergonotes.com/XMLSchema/v2.xsd">
<nodes>
</nodes>
</ergonotes>
"#;

static ABILITIES: Abilities = Abilities {
    key: "ergonotes",
    title: "ErgoNotes",
    roots: Roots::Any,
    features: &[],
    placeholder_icon: Some(NO_IMAGE),
    fixed_attributes: &settings::SETTINGS,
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
        program: "ErgoNotes",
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
        // What a locked element holds is its ciphertext.
        let inner_text = if is_locked { String::new() } else { note::read_sections(markup) };
        let mut facts = Vec::new();
        let note = match get("text") {
            Some(note) if inner_text.is_empty() => note.into_owned(),
            Some(note) => {
                facts.push(("hidden text", inner_text));
                note.into_owned()
            }
            None => inner_text,
        };
        let stated =
            |setting: &FixedAttribute| Some(Attribute::new(setting.name, get(setting.name)?));
        Content {
            brief: self.brief(markup),
            note: (!note.is_empty()).then_some(Body::Plain(note)),
            icons: get("image").into_iter().map(Into::into).collect(),
            attributes: settings::with_choices().filter_map(stated).collect(),
            is_alarm: get("type").is_some_and(|kind| kind.trim().eq_ignore_ascii_case("alarm")),
            note_follows_text: holds("addtext"),
            ciphertext: is_locked.then(String::new),
            facts,
            ..Content::titled(get("name").unwrap_or_default())
        }
    }

    fn write(&self, node: &mut Patch, edit: &Edit) -> Result<(), Refusal> {
        match edit {
            Edit::Prose(Prose::Text, body) => node.set("name", &body.plain()),
            Edit::Prose(Prose::Note, _) if is_true(&node.tag(), "encrypted") => {
                return Err(Refusal::Locked);
            }
            Edit::Prose(Prose::Note, body) => note::write(node, &body.plain()),
            Edit::Icons(icons) => {
                settings::write_image(node, icons.last().map_or(NO_IMAGE, String::as_str))?
            }
            Edit::Attributes(rows) => settings::write(node, rows)?,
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
        let attributes = [
            ("guid", &*self.new_id()),
            ("name", ""),
            ("image", image.as_deref().unwrap_or(NO_IMAGE)),
        ];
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

    fn adapt<'a>(&self, content: &'a Content, report: &mut Report) -> Cow<'a, Content> {
        Cow::Owned(adapt::adapt(content, report))
    }

    /// Two sections of a note would run together with no child between them, so they become one.
    fn after_children_left(&self, mut node: Patch) -> Option<String> {
        let note = self.read(node.text()).note?;
        let without_children = self.read(&node.text().replace(SLOT, ""));
        if without_children.note.as_ref() == Some(&note) {
            return None;
        }
        note::rewrite(&mut node, &note.plain());
        Some(node.finish())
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
