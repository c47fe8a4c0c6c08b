//! The dialect of Freeplane's and FreeMind's `.mm`.

mod cipher;
mod info;
mod read;
mod write;

use crate::outline::*;
use crate::xml::{Element, Patch, SLOT, Spelling, Tag};
use std::sync::Arc;

pub const EMPTY: &str = "<map version=\"freeplane 1.9.13\">\n</map>\n";

pub const REMINDER_HOOK: &str = "plugins/TimeManagementReminder.xml";
pub const LATEX_HOOK: &str = "plugins/latex/LatexNodeHook.properties";
pub const IMAGE_HOOK: &str = "ExternalObject";
const OLD_NOTE_HOOK: &str = "accessories/plugins/NodeNote.properties";
const GROUP_HOOK: &str = "FirstGroupNode";

pub const CLONE_ATTRIBUTES: [&str; 3] = ["TREE_ID", "CONTENT_ID", "REFERENCE_ID"];
/// What each copy of a clone has for itself, besides its connectors.
const PER_COPY: [&str; 5] = ["ID", "FOLDED", "POSITION", "ALIAS", "GLOBALLY_VISIBLE"];

pub const FEATURES: &[Feature] = &[
    Feature::Details,
    Feature::Attributes,
    Feature::Icons,
    Feature::Links,
    Feature::Tags,
    Feature::Connectors,
    Feature::Reminders,
    Feature::Images,
    Feature::Formatting,
    Feature::Sides,
    Feature::Summaries,
    Feature::Clones,
    Feature::Encryption,
    Feature::Ticks,
];

pub const CLUES: Clues = Clues {
    clone: &["_ID="],
    summary: &["SummaryNode", GROUP_HOOK],
    pointer: &["arrowlink", "LINK=\"#", "LINK='#"],
    selected: &[],
    locked: &["NCRYPTED", "ncrypted"],
    always_unfolded: &["AlwaysUnfolded"],
    // "unchecked" ends in it too.
    tick: &[CHECKED],
    attribute: &["attribute", "ATTRIBUTE"],
    tag: &["TAGS", "tags"],
};

pub const NAMES: MarkupNames = MarkupNames {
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
    is_rich: true,
    numbered_icon: false,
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
    /// Whether sides are spelled as from Freeplane 1.11.
    has_new_sides: bool,
}

/// The format version as numbers; FreeMind's count as older than any Freeplane's.
fn version(text: &str) -> Vec<u32> {
    let version = Tag::first(text).get("version").unwrap_or_default();
    let numbers = version.strip_prefix("freeplane ").unwrap_or_default().split('.');
    numbers.map_while(|number| number.parse().ok()).collect()
}

/// Whether the program that wrote the map may read it in the platform's code page.
pub fn predates_utf8(text: &str) -> bool {
    version(text) < vec![1, 8]
}

pub fn is_hook(element: &Element, name: &str) -> bool {
    element.tag.is("hook") && element.tag.has("NAME", name)
}

/// Which running text a child element holds, if any.
pub fn carried_prose(element: &Element) -> Option<Prose> {
    if !element.tag.is("richcontent") {
        return is_hook(element, OLD_NOTE_HOOK).then_some(Prose::Note);
    }
    match element.tag.get("TYPE").unwrap_or_default().to_ascii_uppercase().as_str() {
        "NODE" | "" => Some(Prose::Text),
        "NOTE" => Some(Prose::Note),
        "DETAILS" => Some(Prose::Details),
        _ => None,
    }
}

pub fn carries_text(attribute: &str) -> bool {
    ["TEXT", "LOCALIZED_TEXT", "OBJECT"].iter().any(|name| name.eq_ignore_ascii_case(attribute))
}

impl Freeplane {
    pub fn for_text(text: &str) -> Self {
        let start = &text.as_bytes()[..text.len().min(1 << 18)];
        let first_side = memchr::memmem::find_iter(start, "<node ")
            .find_map(|at| Tag::first(&text[at..]).get("POSITION"));
        Self {
            has_new_sides: first_side
                .map_or(version(text) >= vec![1, 11], |side| side.contains("_or_")),
        }
    }
}

impl Dialect for Freeplane {
    fn abilities(&self) -> &'static Abilities {
        &ABILITIES
    }

    fn is_node(&self, name: &str) -> bool {
        name.eq_ignore_ascii_case("node")
    }

    fn brief(&self, markup: &str) -> Brief {
        read::brief(markup)
    }

    fn read(&self, markup: &str) -> Content {
        read::content(markup)
    }

    fn write(&self, node: &mut Patch, edit: &Edit) -> Result<(), Refusal> {
        write::apply(node, edit, self.has_new_sides);
        Ok(())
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
            Part::Attribute("FOLDED" | "CREATED" | "MODIFIED" | "version" | "zoom") => {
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

    fn inherit(&self, stub: &mut Patch, holder: &str) {
        let own = stub.text().to_owned();
        let own = Element::root(&own);
        stub.replace(0..stub.text().len(), &holder.replace(SLOT, ""));
        for name in PER_COPY {
            stub.set_or_unset(name, own.tag.get(name).as_deref());
        }
        let connectors: Vec<_> =
            own.children_named("arrowlink").map(|child| child.markup().to_owned()).collect();
        stub.set_list(|child| child.tag.is("arrowlink"), &connectors);
    }

    fn map_info(&self, document: &str, root: &str) -> MapInfo {
        info::read(document, root)
    }

    fn unseal(&self, ciphertext: &str, password: &str) -> Result<Unsealed, Refusal> {
        cipher::unseal(ciphertext, password)
    }

    fn new_seal(&self, password: &str, cipher: Cipher) -> Result<Arc<dyn Seal>, Refusal> {
        cipher::new_seal(password, cipher)
    }
}
