//! The dialect of Freeplane's proposed OpenDocument-style format.
//!
//! A node is read by translating it to `.mm`. It is edited by editing that translation,
//! translating back, and carrying over only the parts that the edit changed.

mod document;
mod mapping;
pub mod meta;
mod names;
mod node;
pub mod package;
mod styles;
mod xhtml;

pub use document::{empty, from_map, report_package, to_map};

use super::freeplane::{self, Freeplane};
use crate::outline::*;
use crate::progress::Progress;
use crate::xml::{Element, Patch, SLOT, Spelling, Tag, Tree, local_name};
use names::Names;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use styles::Styles;

pub const KEY: &str = "proposal";
pub const MIME_TYPE: &str = "application/x-freeplane";
const CURSOR: &str = "<?opendocument";

static ABILITIES: Abilities = Abilities {
    key: KEY,
    title: "the proposed Freeplane format",
    roots: Roots::OnePerMap,
    features: freeplane::FEATURES,
    is_rich: true,
    numbered_icon: false,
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

/// Whether this is the root of a single document or of a package's content.
pub fn is_root(root: &Tag, text: &str) -> bool {
    matches!(local_name(root.name), "document" | "document-content")
        && Names::of(text).name_of(root).starts_with("office:")
        && text.contains("http://freeplane.org/formats/2010/")
}

#[derive(Clone)]
pub struct Proposal {
    names: Arc<Names>,
    styles: Arc<Mutex<Styles>>,
}

impl Proposal {
    pub fn for_text(text: &str, entries: &Entries) -> Self {
        let mut styles = Styles::default();
        if let Some(part) = package::part_text(entries, package::STYLES) {
            styles.learn(&part, &Names::of(&part));
        }
        Self { names: Arc::new(Names::of(text)), styles: Arc::new(Mutex::new(styles)) }
    }

    fn styles(&self) -> MutexGuard<'_, Styles> {
        self.styles.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn to_old(&self, markup: &str) -> String {
        node::to_old(markup, &self.names, &self.styles()).0
    }

    fn to_new(&self, markup: &str) -> String {
        node::element_to_new(markup, &self.names, &mut self.styles(), Vec::new())
    }

    /// Makes an edit of the node's `.mm` form in the node itself.
    fn edit_as_map(
        &self,
        target: &mut Patch,
        edit: impl FnOnce(&mut Patch) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let (old, spelling) = (self.to_old(target.text()), Spelling::default());
        let mut edited = Patch::new(&old, &spelling, "\n");
        edit(&mut edited)?;
        let mut foreign = node::font_of(&target.element(), &self.names, &self.styles());
        foreign.retain(|(name, _)| {
            !name.starts_with('?')
                && !name.starts_with("foldmap:")
                && mapping::FONT.iter().all(|row| row.1 != name)
        });
        let translate =
            |markup| node::element_to_new(markup, &self.names, &mut self.styles(), foreign.clone());
        let (before, after) = (translate(&old), translate(edited.text()));
        let (before, after) = (Element::root(&before), Element::root(&after));
        if self.names.get(&before.tag, "text:style-name")
            != self.names.get(&after.tag, "text:style-name")
        {
            target.remove_all(|child| self.names.is(child, "style:text-properties"));
        }
        self.carry_over(target, &before, &after);
        Ok(())
    }

    /// Elements of one kind form one list. Text and an equation are both `node:content`.
    fn kind(&self, element: &Element) -> String {
        let is_equation = self.names.child(element, "latex:equation").is_some();
        if is_equation { "equation".into() } else { self.names.name_of(&element.tag) }
    }

    /// Changes in `target` what differs between `before`, which says what it says, and `after`.
    fn carry_over(&self, target: &mut Patch, before: &Element, after: &Element) {
        for attribute in before.tag.attributes().chain(after.tag.attributes()) {
            let (name, value) = (self.names.read(attribute.name), after.tag.get(attribute.name));
            if before.tag.get(attribute.name) != value {
                let theirs = target
                    .tag()
                    .attributes()
                    .map(|found| found.name)
                    .find(|found| self.names.read(found) == name);
                let theirs = theirs.unwrap_or(attribute.name).to_owned();
                target.set_or_unset(&theirs, value.as_deref());
            }
        }
        let mut kinds: Vec<_> =
            before.children().chain(after.children()).map(|child| self.kind(&child)).collect();
        kinds.sort();
        kinds.dedup();
        for kind in kinds {
            let is_kind = |child: &Element| self.kind(child) == kind;
            let list = |parent: &Element| {
                parent
                    .children()
                    .filter(is_kind)
                    .map(|child| child.markup().to_owned())
                    .collect::<Vec<_>>()
            };
            let (old, new, present) = (list(before), list(after), list(&target.element()));
            match (&old[..], &new[..], target.find(is_kind)) {
                _ if old == new => {}
                ([old], [new], Some(span)) if kind == "node:attributes" => {
                    target.edit_at(span, |table| {
                        self.carry_over(table, &Element::root(old), &Element::root(new))
                    });
                }
                _ => {
                    let unchanged = |markup: &String| {
                        present
                            .get(old.iter().position(|old| old == markup)?)
                            .filter(|_| present.len() == old.len())
                    };
                    let respell = |markup: &String| {
                        target.spelling.respell(&markup.replace('\n', target.spelling.line_break()))
                    };
                    let markups: Vec<_> = new
                        .iter()
                        .map(|markup| unchanged(markup).cloned().unwrap_or_else(|| respell(markup)))
                        .collect();
                    target.set_list(is_kind, &markups);
                }
            }
        }
    }

    /// The top-level nodes of a document, each translated whole.
    fn translate(
        text: String,
        is_node: impl Fn(&str) -> bool,
        each: impl Fn(&str) -> String,
    ) -> Result<Vec<String>, Refusal> {
        let tree = Tree::scan(Arc::new(text), is_node, &Progress::default())
            .map_err(|error| Refusal::because(error.to_string()))?;
        Ok(tree
            .children(NodeId::DOCUMENT)
            .map(|top| document::write_branch(&tree, top, |node| each(&tree.own(node))))
            .collect())
    }

    fn maps_list<'a>(&self, document: &Element<'a>) -> Option<Element<'a>> {
        let body = self.names.child(document, "office:body")?;
        self.names.child(&body, "x-office:map").or(self.names.child(&body, "map:map"))
    }

    fn maps<'a>(&self, document: &Element<'a>) -> Vec<Element<'a>> {
        let children = self.maps_list(document).into_iter().flat_map(|list| list.children());
        children.filter(|child| self.names.is(child, "map:map")).collect()
    }
}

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
            mapping::to_old(&self.names.attributes(&Tag::first(markup)), &mapping::NODE[..4]);
        Freeplane::default().brief(&format!("<node{attributes}/>"))
    }

    fn read(&self, markup: &str) -> Content {
        let mut content = Freeplane::default().read(&self.to_old(markup));
        let style = self.names.get(&Tag::first(markup), "text:style-name");
        content.style = content
            .style
            .or(style.filter(|style| self.styles().named().any(|(name, _)| name == style)));
        content
    }

    fn write(&self, target: &mut Patch, edit: &Edit) -> Result<(), Refusal> {
        if let Edit::Style(key) = edit {
            let is_real =
                |key: Option<&str>| self.styles().named().any(|(name, _)| Some(name) == key);
            if is_real(key.as_deref()) || is_real(self.read(target.text()).style.as_deref()) {
                target.set_or_unset(
                    &self.names.write("text:style-name"),
                    key.as_deref().filter(|&key| is_real(Some(key))),
                );
            }
            if is_real(key.as_deref()) {
                return self.write(target, &Edit::Look(self.read(target.text()).look));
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
        let list = self
            .maps_list(&root)
            .ok_or_else(|| Refusal::because("the file has no x-office:map to hold a map"))?
            .span;
        match self
            .maps(&root)
            .into_iter()
            .find(|map| !map.markup().contains(SLOT))
            .map(|map| map.span)
        {
            Some(empty) if !document.text().contains(SLOT) => {
                document.edit_at(empty, |map| map.add_slot())
            }
            _ => document.edit_at(list, |list| {
                list.open();
                let (map, margin) = (self.names.write("map:map"), list.inner_margin());
                let end = list.text()[..list.element().body.end].trim_end().len();
                list.insert_at(end, &format!("<{map}>{SLOT}{margin}</{map}>"));
            }),
        }
        self.declare(document, &format!("<{}", self.names.write("map:map")));
        Ok(())
    }

    fn release_room(&self, document: &mut Patch, run: usize) {
        let slot = document.text().match_indices(SLOT).nth(run).map(|(at, _)| at);
        let map = self
            .maps(&document.element())
            .into_iter()
            .find(|map| slot.is_some_and(|at| map.span.contains(&at)));
        if let Some(span) = map.map(|map| map.span) {
            document.remove(span);
        }
    }

    fn declare(&self, document: &mut Patch, node: &str) {
        let mut used = node.to_owned();
        for (name, element) in
            self.styles().ours(&self.names).filter(|(name, _)| node.contains(name))
        {
            if document.text().contains(name) {
                continue;
            }
            let is_list = |child: &Element| self.names.is(child, "office:automatic-styles");
            if document.find(is_list).is_none() {
                let start = document.element().body.start;
                document.insert_at(start, &self.names.element("office:automatic-styles", &[], ""));
            }
            let element = element();
            document.edit_child(is_list, "", |list| list.append(&element));
            used += &element;
        }
        for (name, uri) in self.names.missing(&document.tag(), &used) {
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
            _ => match xhtml::ELEMENTS.iter().find(|(_, element)| *element == name) {
                Some((prose, _)) => Merging::Field(prose.name()),
                None => Merging::Inside,
            },
        }
    }

    fn inherit(&self, stub: &mut Patch, holder: &str) {
        let holder = self.to_old(holder);
        let inherit = |node: &mut Patch| {
            Freeplane::default().inherit(node, &holder);
            Ok(())
        };
        // Inheriting cannot fail.
        let _ = self.edit_as_map(stub, inherit);
    }

    fn map_info(&self, text: &str, root: &str) -> MapInfo {
        self.styles().learn(text, &self.names);
        let maps = self.maps(&Element::root(text));
        let first: String = maps
            .iter()
            .take(1)
            .map(|map| document::map_children_to_old(map, &self.names))
            .collect();
        let mut info =
            Freeplane::default().map_info(&format!("<map>{first}</map>"), &self.to_old(root));
        let styles = self.styles();
        // A real style's properties are read with the node, so only its name is listed.
        info.styles.extend(styles.named().map(|(key, title)| NamedStyle {
            key: key.into(),
            title: Some(title.into()),
            ..NamedStyle::default()
        }));
        info.cursor = cursor_instruction(text)
            .and_then(|(_, tag)| Tag::first(&tag).string("cursor-position"));
        info
    }

    fn set_cursor(&self, document: &mut Patch, id: &str) {
        if let Some((span, tag)) = cursor_instruction(document.text()) {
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
        if ciphertext.is_empty() {
            return Err(Refusal::because("this node's cipher is not one that foldmap knows"));
        }
        let Unsealed { document, seal } = Freeplane::default().unseal(ciphertext, password)?;
        let children =
            Self::translate(document, |name| name == "node", |markup| self.to_new(markup))?;
        Ok(Unsealed {
            document: format!("<map>{}</map>", children.concat()),
            seal: Arc::new(MapSeal(self.clone(), seal)),
        })
    }

    fn new_seal(&self, password: &str, cipher: Cipher) -> Result<Arc<dyn Seal>, Refusal> {
        Ok(Arc::new(MapSeal(self.clone(), Freeplane::default().new_seal(password, cipher)?)))
    }
}

/// The span of the instruction between its question marks, and the same as a tag.
fn cursor_instruction(document: &str) -> Option<(std::ops::Range<usize>, String)> {
    let start = document.find(CURSOR)? + 2;
    let span = start..start + document[start..].find("?>")?;
    Some((span.clone(), format!("<{}>", &document[span])))
}

/// Encrypts children in their `.mm` form, so that conversion needs no password.
struct MapSeal(Proposal, Arc<dyn Seal>);

impl Seal for MapSeal {
    fn cipher(&self) -> Cipher {
        self.1.cipher()
    }

    fn seal(&self, children: &[String]) -> Result<String, Refusal> {
        let document = format!("<map>{}</map>", children.concat());
        self.1.seal(&Proposal::translate(
            document,
            |name| self.0.is_node(name),
            |markup| self.0.to_old(markup),
        )?)
    }
}
