//! What the outline asks of the proposed format. Most answers are Freeplane's, translated.

use super::names::KEY;
use super::translator::Proposal;
use super::{document, encryption, mapping, meta, package, xhtml};
use crate::formats::freeplane::{self, Freeplane};
use crate::outline::{
    Abilities, Attribute, Brief, Cipher, Clues, Content, Dialect, Document, Edit, Entries, MapInfo,
    MarkupNames, Merging, NamedStyle, PackageEntry, Part, Refusal, Roots, Seal, Transaction,
    Unsealed,
};
use crate::xml::{Element, Patch, SLOT, Spelling, Tag, local_name};
use std::ops::Range;
use std::sync::Arc;

static ABILITIES: Abilities = Abilities {
    key: KEY,
    title: "the proposed Freeplane format",
    roots: Roots::OnePerMap,
    features: freeplane::FEATURES,
    placeholder_icon: None,
    fixed_attributes: &[],
    encrypts_note: false,
    folded_by_default: false,
    must_state_a_fold: true,
    clues: Clues {
        clone: &["_id="],
        pointer: &["connector", "href=\"#", "href='#"],
        locked: &["encrypted"],
        ..freeplane::CLUES
    },
    names: MarkupNames {
        identifying: &[
            "name",
            "builtin",
            "icon-name",
            "destination",
            "end-shape",
            "localized_text",
            "text",
            "full-path",
            "href",
            "value",
        ],
        ..freeplane::NAMES
    },
};

impl Dialect for Proposal {
    fn abilities(&self) -> &'static Abilities {
        &ABILITIES
    }

    fn is_node(&self, name: &str) -> bool {
        local_name(name) == "node"
            && matches!(self.names.read(name).as_str(), "node:node" | "map:node")
    }

    fn brief(&self, markup: &str) -> Brief {
        let attributes =
            mapping::to_old(&self.names.attributes(&Tag::first(markup)), mapping::BRIEF);
        Freeplane::default().brief(&format!("<node{attributes}/>"))
    }

    fn read(&self, markup: &str) -> Content {
        let mut content = Freeplane::default().read(&self.to_old(markup));
        if content.style.is_none() {
            let style = self.names.get(&Tag::first(markup), "text:style-name");
            content.style = style.filter(|style| self.styles().is_named(style));
        }
        content
    }

    fn write(&self, target: &mut Patch, edit: &Edit) -> Result<(), Refusal> {
        // The file's own named styles have no `.mm` form, so they are set here.
        if let Edit::Style(key) = edit {
            let attribute = self.names.write("text:style-name");
            if let Some(key) = key
                && self.styles().is_named(key)
            {
                target.set(&attribute, key);
                return self.write(target, &Edit::Look(self.read(target.text()).look));
            }
            let old_key = self.read(target.text()).style;
            if old_key.is_some_and(|key| self.styles().is_named(&key)) {
                target.unset(&attribute);
            }
        }
        self.edit_as_map(target, |node| Freeplane::default().write(node, edit))
    }

    fn new_node(&self, neighbour: Option<&str>, spelling: &Spelling) -> String {
        self.to_new(&Freeplane::default().new_node(neighbour, spelling))
            .replace('\n', spelling.newline)
    }

    fn new_id(&self) -> String {
        Freeplane::default().new_id()
    }

    fn make_room(&self, document: &mut Patch) -> Result<(), Refusal> {
        let root = document.element();
        let Some(list) = self.maps_list(&root) else {
            return Err(Refusal::because("the file has no <x-office:map> element to put a map in"));
        };
        let map_name = self.names.write("map:map");
        let has_nodes = document.text().contains(SLOT);
        match self.maps(&root).into_iter().next() {
            Some(empty_map) if !has_nodes => document.edit_at(empty_map.span, |map| map.add_slot()),
            _ => document.edit_at(list.span, |list| {
                list.open();
                let margin = list.inner_margin();
                let end = list.text()[..list.element().body.end].trim_end().len();
                list.insert_at(end, &format!("<{map_name}>{SLOT}{margin}</{map_name}>"));
            }),
        }
        self.declare(document, &format!("<{map_name}"));
        Ok(())
    }

    fn release_room(&self, document: &mut Patch, run: usize) {
        let Some((slot, _)) = document.text().match_indices(SLOT).nth(run) else { return };
        let maps = self.maps(&document.element());
        if let Some(span) =
            maps.iter().map(|map| map.span.clone()).find(|span| span.contains(&slot))
        {
            document.remove(span);
        }
    }

    fn declare(&self, document: &mut Patch, node: &str) {
        let is_list = |child: &Element| self.names.is(child, "office:automatic-styles");
        let mut added = node.to_owned();
        for style in self.styles().automatic_styles() {
            if !node.contains(style.name) || document.text().contains(style.name) {
                continue;
            }
            if document.find(is_list).is_none() {
                let start = document.element().body.start;
                document.insert_at(start, &self.names.element("office:automatic-styles", &[], ""));
            }
            let element = style.element(&self.names);
            document.edit_child(is_list, "", |list| list.append(&element));
            added += &element;
        }
        for (name, uri) in self.names.missing(&document.tag(), &added) {
            document.set(&name, uri);
        }
    }

    fn has_declarations(&self) -> bool {
        true
    }

    fn merging(&self, part: &Part) -> Merging {
        let name = match part {
            Part::Attribute(name) => self.names.read(name),
            Part::Element(element) => self.kind(element),
            Part::Text => return Merging::Inside,
        };
        match name.as_str() {
            "node:folded" | "node:inserted" | "node:modified" | "map:zoom" => Merging::Volatile,
            "foldmap:tags" => Merging::Lines,
            "foldmap:encrypted_content" => Merging::Field("encrypted branch"),
            _ => match xhtml::prose_in(&name) {
                Some(prose) => Merging::Field(prose.name()),
                None => Merging::Inside,
            },
        }
    }

    fn inherit(&self, stub: &mut Patch, holder: &str) {
        let holder = self.to_old(holder);
        self.edit_as_map(stub, |node| Freeplane::default().inherit(node, &holder));
    }

    fn map_info(&self, text: &str, root: &str) -> MapInfo {
        self.styles().learn(text, &self.names);
        let maps = self.maps(&Element::root(text));
        let children = maps.first().map(|map| document::map_children_to_old(map, &self.names));
        let old_map = format!("<map>{}</map>", children.unwrap_or_default());
        let mut info = Freeplane::default().map_info(&old_map, &self.to_old(root));
        // The properties of the file's own styles are read with the node, so only names are listed.
        for (key, title) in self.styles().named() {
            info.styles.push(NamedStyle {
                key: key.into(),
                title: Some(title.into()),
                ..NamedStyle::default()
            });
        }
        if let Some(instruction) = CursorInstruction::find(text) {
            info.cursor = Tag::first(&instruction.tag).string("cursor-position");
        }
        info
    }

    fn set_cursor(&self, document: &mut Patch, id: &str) {
        if let Some(CursorInstruction { span, tag }) = CursorInstruction::find(document.text()) {
            let mut tag = Patch::new(tag, document.spelling, "");
            tag.set("cursor-position", id);
            document.replace(span, &tag.text()[1..tag.text().len() - 1]);
        }
    }

    fn information(&self, document: &Document) -> Vec<Attribute> {
        meta::read(document)
            .into_iter()
            .map(|(label, value)| Attribute::new(label, value))
            .collect()
    }

    fn set_information(
        &self,
        change: &mut Transaction,
        label: &str,
        value: &str,
    ) -> Result<(), Refusal> {
        meta::write(change, label, value)
    }

    fn attachments(&self, entries: &Entries) -> Vec<PackageEntry> {
        package::attachments(entries)
            .map(|(name, bytes)| PackageEntry { name: name.clone(), bytes: bytes.clone() })
            .collect()
    }

    fn is_signed(&self, entries: &Entries) -> bool {
        package::is_signed(entries)
    }

    fn unseal(&self, ciphertext: &str, password: &str) -> Result<Unsealed, Refusal> {
        encryption::unseal(self, ciphertext, password)
    }

    fn new_seal(&self, password: &str, cipher: Cipher) -> Result<Arc<dyn Seal>, Refusal> {
        encryption::new_seal(self, password, cipher)
    }
}

/// The processing instruction `<?opendocument cursor-position="…"?>`.
struct CursorInstruction {
    /// What is between the question marks.
    span: Range<usize>,
    /// The same as a start tag, so that it can be read and patched as one.
    tag: String,
}

impl CursorInstruction {
    fn find(document: &str) -> Option<Self> {
        let start = document.find("<?opendocument")? + "<?".len();
        let end = start + document[start..].find("?>")?;
        Some(Self { span: start..end, tag: format!("<{}>", &document[start..end]) })
    }
}
