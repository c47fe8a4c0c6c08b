//! The dialect of Freeplane's and FreeMind's `.mm`.

mod adapt;
mod arrowlink;
mod attributes;
mod child;
mod cipher;
mod conditions;
mod info;
mod object;
mod properties;
mod read;
mod registry;
mod schema;
#[cfg(test)]
mod tests;
pub mod unread;
mod version;
mod write;
mod write_look;
mod write_prose;

pub use registry::write as write_registry;
pub use schema::{
    IMAGE_HOOK, LATEX_HOOK, MAP_STYLE_HOOK, REMINDER_HOOK, carried_prose, carries_text, is_hook,
    rich_content_type,
};
pub use version::predates_utf8;
pub use write::set_reminder_time;

use crate::outline::{
    Abilities, Brief, CHECKED, Cipher, Clues, Content, Dialect, Edit, Feature, FileEdit, MapInfo,
    MarkupNames, Merging, NodeId, Part, Refusal, Registry, Report, Roots, Seal, StoredFile,
    Unsealed, now,
};
use crate::xml::{Element, Patch, SLOT, Spelling};
use schema::{ALWAYS_UNFOLDED_HOOK, GROUP_HOOK, PER_COPY, SUMMARY_HOOK};
use std::borrow::Cow;
use std::sync::Arc;
use version::SideNames;

/// The version that a new map states.
pub const NEW_MAP_VERSION: &str = "freeplane 1.9.13";

pub fn empty() -> String {
    format!("<map version=\"{NEW_MAP_VERSION}\">\n</map>\n")
}

pub const FEATURES: &[Feature] = &[
    Feature::Details,
    Feature::Attributes,
    Feature::AttributeRegistry,
    Feature::Icons,
    Feature::Links,
    Feature::Tags,
    Feature::Connectors,
    Feature::Reminders,
    Feature::Images,
    Feature::Equations,
    Feature::Formatting,
    Feature::Sides,
    Feature::Summaries,
    Feature::Clones,
    Feature::Encryption,
    Feature::Ticks,
];

pub const CLUES: Clues = Clues {
    clone: &["_ID="],
    summary: &[SUMMARY_HOOK, GROUP_HOOK],
    pointer: &["arrowlink", "LINK=\"#", "LINK='#"],
    selected: &[],
    locked: &["NCRYPTED", "ncrypted"],
    always_unfolded: &[ALWAYS_UNFOLDED_HOOK],
    // "unchecked" ends in it too.
    tick: &[CHECKED],
    attribute: &["attribute", "ATTRIBUTE"],
    tag: &["TAGS", "tags"],
};

pub const NAMES: MarkupNames = MarkupNames {
    program: "Freeplane",
    ids: &["ID", "id"],
    identifying: &["name", "builtin", "destination", "localized_text", "text", "href", "value"],
    verbatim: &["text"],
    // The last three would do harm once the map is converted to the proposed format.
    structural: &["map", "node", "richcontent", "content", "annotation", "details"],
};

static ABILITIES: Abilities = Abilities {
    key: "mm",
    title: "a Freeplane map",
    roots: Roots::One,
    features: FEATURES,
    placeholder_icon: None,
    fixed_attributes: &[],
    encrypts_note: false,
    folded_by_default: false,
    must_state_a_fold: true,
    clues: CLUES,
    names: NAMES,
};

#[derive(Default)]
pub struct Freeplane {
    side_names: SideNames,
}

impl Freeplane {
    pub fn for_text(text: &str) -> Self {
        Self { side_names: SideNames::of_map(text) }
    }
}

impl Dialect for Freeplane {
    fn abilities(&self) -> &'static Abilities {
        &ABILITIES
    }

    fn is_node(&self, name: &str) -> bool {
        schema::is_node(name)
    }

    fn brief(&self, markup: &str) -> Brief {
        read::brief(markup)
    }

    fn read(&self, markup: &str) -> Content {
        read::content(markup)
    }

    fn write(&self, node: &mut Patch, edit: &Edit) -> Result<(), Refusal> {
        write::apply(node, edit, self.side_names)
    }

    fn new_node(&self, _: Option<&str>, spelling: &Spelling) -> String {
        let time = now().to_string();
        spelling.empty_element(
            "node",
            &[("TEXT", ""), ("ID", &self.new_id()), ("CREATED", &time), ("MODIFIED", &time)],
        )
    }

    /// Longer than Freeplane's, so that it is unique without a look at the others.
    fn new_id(&self) -> String {
        format!("ID_{}", fastrand::u64(100_000_000_000_000..1_000_000_000_000_000))
    }

    fn make_room(&self, document: &mut Patch) -> Result<(), Refusal> {
        document.add_slot();
        Ok(())
    }

    fn merging(&self, part: &Part) -> Merging {
        match part {
            Part::Attribute("FOLDED" | "CREATED" | "MODIFIED" | "version" | "zoom" | "COUNTER") => {
                Merging::Volatile
            }
            Part::Attribute("TAGS") => Merging::Lines,
            Part::Attribute("ENCRYPTED_CONTENT") => Merging::Field("encrypted branch"),
            Part::Attribute(name) if carries_text(name) => Merging::Field("text"),
            Part::Element(element) => {
                carried_prose(element).map_or(Merging::Inside, |prose| Merging::Field(prose.name()))
            }
            _ => Merging::Inside,
        }
    }

    fn adapt<'a>(&self, content: &'a Content, report: &mut Report) -> Cow<'a, Content> {
        adapt::count_facts(content, report);
        adapt::adapt(content)
    }

    fn count_unread(&self, file: StoredFile, report: &mut Report) {
        for node in file.all() {
            unread::count_in_node(&file.own(node), report);
        }
    }

    fn inherit(&self, stub: &mut Patch, holder: &str) {
        let own = stub.text().to_owned();
        let own = Element::root(&own);
        stub.replace(0..stub.text().len(), &holder.replace(SLOT, ""));
        for name in PER_COPY {
            stub.set_or_unset(name, own.tag.get(name).as_deref());
        }
        if let Some(alias) = own.tag.get("ALIAS") {
            stub.set("ALIAS", &alias);
        }
        let connectors: Vec<_> =
            own.children_named("arrowlink").map(|child| child.markup().to_owned()).collect();
        stub.set_list(|child| child.tag.is("arrowlink"), &connectors);
    }

    fn map_info(&self, document: &str, root: &str, _run: usize) -> MapInfo {
        info::read(document, root)
    }

    fn set_registry(
        &self,
        file: StoredFile,
        _root: NodeId,
        registry: &Registry,
    ) -> Result<FileEdit, Refusal> {
        let spelling = file.spelling;
        let mut document = Patch::new(file.own(NodeId::DOCUMENT), spelling, spelling.newline);
        registry::write(&mut document, registry);
        Ok(FileEdit::Markup(document.finish()))
    }

    fn unseal(&self, ciphertext: &str, password: &str) -> Result<Unsealed, Refusal> {
        cipher::unseal(ciphertext, password)
    }

    fn new_seal(&self, password: &str, cipher: Cipher) -> Result<Arc<dyn Seal>, Refusal> {
        cipher::new_seal(password, cipher)
    }
}
