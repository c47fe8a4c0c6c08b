//! What the outline asks of the proposed format. Most answers are Freeplane's, translated.

use super::old_node::{self, NodeParts};
use super::pairs::{AttributePairs, pair};
use super::placing::add_first;
use super::restyle::Restyler;
use super::roles::{self, ElementRole};
use super::styles::{Family, Inheritance};
use super::translator::Proposal;
use super::{connectors, encryption, faults, losses, mapping, maps, meta, package};
use crate::formats::freeplane::{self, Freeplane};
use crate::outline::{
    Abilities, Attribute, Brief, Cipher, Clues, Connector, Content, Dialect, Edit, Entries,
    FileEdit, MapInfo, MarkupNames, Merging, NamedStyle, NodeId, PackageEntry, Part, Refusal,
    Registry, RemoteConnector, Report, Roots, Seal, StoredFile, Unsealed,
};
use crate::xml::{Element, Patch, SLOT, Spelling, Tag, local_name};
use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

static ABILITIES: Abilities = Abilities {
    key: "proposal",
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
        local_name(name) == "node" && self.names.read(name) == "node:node"
    }

    fn brief(&self, markup: &str) -> Brief {
        let attributes =
            mapping::to_old(&self.names.attributes(&Tag::first(markup)), mapping::BRIEF);
        Freeplane::default().brief(&format!("<node{attributes}/>"))
    }

    fn read(&self, markup: &str) -> Content {
        let styles = self.styles();
        let parts = NodeParts::of(markup, &self.names, &styles);
        let mut content = Freeplane::default().read(&parts.to_old(Inheritance::OwnOnly));
        if content.style.is_none() {
            content.style = parts.named_style().map(str::to_owned);
        }
        for foreign in roles::with_role(&parts.children, ElementRole::Foreign) {
            let name = match foreign.children().next() {
                Some(inner) if self.names.is(&foreign, "node:content") => inner.tag.name,
                _ => foreign.tag.name,
            };
            content.facts.push(("other content", name.to_owned()));
        }
        content
    }

    fn write(&self, target: &mut Patch, edit: &Edit) -> Result<(), Refusal> {
        let mut edit = edit;
        match edit {
            Edit::Prose(prose, body) if self.revise_prose(target, *prose, body) => return Ok(()),
            // The file's own named styles have no `.mm` form, so they are set here.
            Edit::Style(key) => {
                let styles = &mut *self.styles();
                let named =
                    key.as_deref().filter(|&key| styles.named_style_of(Some(key)) == Some(key));
                Restyler { names: &self.names, styles }.choose_named_style(target, named);
                if named.is_some() {
                    edit = &Edit::Style(None);
                }
            }
            _ => {}
        }
        self.edit_as_map(target, |node| Freeplane::default().write(node, edit))?;
        // A save writes these two, when it is too late to declare a prefix on the document.
        if matches!(edit, Edit::Folded(_) | Edit::Ciphertext(_)) {
            let start_tag = target.text()[target.tag().span].to_owned();
            self.names.declare(target, &start_tag);
        }
        Ok(())
    }

    fn new_node(&self, neighbour: Option<&str>, spelling: &Spelling) -> String {
        self.to_new(&Freeplane::default().new_node(neighbour, spelling))
            .replace('\n', spelling.newline)
    }

    fn new_id(&self) -> String {
        Freeplane::default().new_id()
    }

    fn make_room(&self, document: &mut Patch) -> Result<(), Refusal> {
        maps::add_slot(document, &self.names);
        Ok(())
    }

    fn release_room(&self, document: &mut Patch, run: usize) {
        maps::remove(document, run, &self.names);
    }

    fn declare(&self, document: &mut Patch, node: &str) {
        let is_list = |child: &Element| self.names.is(child, "office:automatic-styles");
        for (name, markup) in self.styles().made() {
            if !node.contains(name) || document.text().contains(name) {
                continue;
            }
            if document.find(is_list).is_none() {
                add_first(document, &self.names.element("office:automatic-styles", &[], ""));
            }
            let markup = document.spelling.respell(markup);
            document.edit_child(is_list, "", |list| list.append(&markup));
            self.names.declare(document, &markup);
        }
        self.names.declare(document, node);
    }

    fn has_declarations(&self) -> bool {
        true
    }

    fn merging(&self, part: &Part) -> Merging {
        match part {
            Part::Attribute(name) => match &*self.names.read(name) {
                "node:folded" | "node:inserted" | "node:modified" | "map:zoom" => Merging::Volatile,
                "foldmap:tags" => Merging::Lines,
                "foldmap:encrypted_content" => Merging::Field("encrypted branch"),
                _ => Merging::Inside,
            },
            Part::Element(element) => match roles::role_of(element, &element.tag, &self.names) {
                ElementRole::Prose(prose) => Merging::Field(prose.name()),
                ElementRole::Image => Merging::Field("image"),
                _ => Merging::Inside,
            },
            Part::Text => Merging::Inside,
        }
    }

    /// The stub starts again as a copy of the holder, so that it gets what `.mm` cannot say too.
    fn inherit(&self, stub: &mut Patch, holder: &str) {
        let old_stub = self.to_old(stub.text(), Inheritance::OwnOnly);
        stub.replace(0..stub.text().len(), &holder.replace(SLOT, ""));
        self.edit_as_map(stub, |node| {
            let old_holder = node.text().to_owned();
            node.replace(0..old_holder.len(), &old_stub);
            Freeplane::default().inherit(node, &old_holder);
        });
    }

    fn adapt<'a>(&self, content: &'a Content, report: &mut Report) -> Cow<'a, Content> {
        Freeplane::default().adapt(content, report)
    }

    fn remote_connectors(&self, holder: &str) -> Vec<RemoteConnector> {
        let read = |element: Element| {
            let old = format!("<node>{}</node>", connectors::to_old(&element, &self.names));
            RemoteConnector {
                start: self.names.get(&element.tag, "draw:start-shape").unwrap_or_default(),
                connector: Freeplane::default().read(&old).connectors.pop().unwrap_or_default(),
            }
        };
        self.remote_elements(holder).into_iter().map(read).collect()
    }

    fn write_remote_connector(
        &self,
        holder: &mut Patch,
        index: usize,
        connector: Option<&Connector>,
    ) -> Result<(), Refusal> {
        let Some(element) = self.remote_elements(holder.text()).into_iter().nth(index) else {
            return Ok(());
        };
        let Some(connector) = connector else {
            holder.remove(element.span);
            return Ok(());
        };
        // It is edited inside a stand-in for the node that it starts at.
        let start = self.names.get(&element.tag, "draw:start-shape").unwrap_or_default();
        let node = self.names.element("node:node", &[pair("xml:id", start)], element.markup());
        let mut node = Patch::new(node, holder.spelling, &holder.margin);
        self.write(&mut node, &Edit::Connectors(vec![connector.clone()]))?;
        let mut edited = Patch::new(node.element().inner(), holder.spelling, "");
        let markup = edited.text().to_owned();
        self.names.declare(&mut edited, &markup);
        holder.replace(element.span, edited.text());
        Ok(())
    }

    fn set_registry(
        &self,
        file: StoredFile,
        root: NodeId,
        registry: &Registry,
    ) -> Result<FileEdit, Refusal> {
        let own = file.own(NodeId::DOCUMENT);
        let run = file.place(root).map_or(0, |place| place.run as usize);
        let Some(map) = maps::at_slot(&own, run, &self.names) else {
            return Err(Refusal::because("this node is in no <map:map> element"));
        };
        let spelling = file.spelling;
        let mut document = Patch::new(&*own, spelling, spelling.newline);
        let mut edited = Patch::new(map.markup(), spelling, &document.inner_margin());
        self.edit_registry(&mut edited, |old| freeplane::write_registry(old, registry));
        document.replace(map.span, edited.text());
        self.names.declare(&mut document, edited.text());
        Ok(FileEdit::Markup(document.finish()))
    }

    fn map_info(&self, text: &str, root: &str, run: usize) -> MapInfo {
        self.learn_styles(text);
        let old_map = self.old_map(maps::at_slot(text, run, &self.names).as_ref());
        let old_root = self.to_old(root, Inheritance::OwnOnly);
        let mut info = Freeplane::default().map_info(&old_map, &old_root, 0);
        let styles = self.styles();
        for (key, title) in styles.named() {
            let properties =
                styles.resolve(Family::Text, Some(key), Inheritance::All, AttributePairs::new());
            let Content { look, properties, .. } =
                Freeplane::default().read(&old_node::font_to_old(properties).as_node());
            info.styles.push(NamedStyle {
                key: key.into(),
                title: Some(title.into()),
                look,
                properties,
                ..NamedStyle::default()
            });
        }
        if let Some(instruction) = CursorInstruction::find(text) {
            info.cursor = Tag::first(&instruction.tag).string("cursor-position");
        }
        info
    }

    fn faults(&self, markup: &str) -> Vec<String> {
        faults::in_node(markup, &self.names)
    }

    fn file_faults(&self, file: StoredFile) -> Vec<String> {
        let mut faults = meta::faults(file);
        faults.extend(self.unreadable_parts(file.entries));
        faults
    }

    fn unreadable_parts(&self, entries: &Entries) -> Vec<String> {
        if !self.has_parts {
            return Vec::new();
        }
        package::unreadable_parts(entries).iter().map(ToString::to_string).collect()
    }

    fn count_unread(&self, file: StoredFile, report: &mut Report) {
        losses::count_beyond_a_map(self, file, report);
        for node in file.all() {
            let old = self.to_old(&file.own(node), Inheritance::OwnOnly);
            freeplane::unread::count_in_node(&old, report);
        }
    }

    fn set_cursor(&self, document: &mut Patch, id: &str) {
        if let Some(CursorInstruction { span, tag }) = CursorInstruction::find(document.text()) {
            let mut tag = Patch::new(tag, document.spelling, "");
            tag.set("cursor-position", id);
            document.replace(span, &tag.text()[1..tag.text().len() - 1]);
        }
    }

    fn information(&self, file: StoredFile) -> Vec<Attribute> {
        meta::read(file)
    }

    fn set_information(
        &self,
        file: StoredFile,
        label: &str,
        value: &str,
    ) -> Result<FileEdit, Refusal> {
        meta::write(file, label, value)
    }

    fn attachments(&self, entries: &Entries) -> Vec<PackageEntry> {
        if self.has_parts {
            package::attachments(entries).cloned().collect()
        } else {
            entries.iter().filter(|entry| !entry.name.ends_with('/')).cloned().collect()
        }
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
