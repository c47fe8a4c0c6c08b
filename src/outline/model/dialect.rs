//! What the outline asks of a format: how its fields map to XML, and what it can hold.

use crate::outline::model::abilities::Abilities;
use crate::outline::model::connector::{Connector, RemoteConnector};
use crate::outline::model::content::{Attribute, Brief, Content, Edit};
use crate::outline::model::feature::Feature;
use crate::outline::model::map_info::{MapInfo, Registry};
use crate::outline::model::package::{Entries, PackageEntry};
use crate::outline::model::refusal::Refusal;
use crate::outline::model::report::Report;
use crate::outline::model::stored_file::{FileEdit, StoredFile};
use crate::xml::{Element, NodeId, Patch, Spelling};
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cipher {
    Aes,
    Des,
    TripleDes,
}

/// A password and a cipher, ready to encrypt.
pub trait Seal: Send + Sync {
    fn cipher(&self) -> Cipher;
    /// Encrypts the markup of a node's children.
    fn seal(&self, children: &[String]) -> Result<String, Refusal>;
}

pub struct Unsealed {
    /// A document whose top-level nodes are the children.
    pub document: String,
    pub seal: Arc<dyn Seal>,
}

/// An attribute, child element or stretch of text of a node.
pub enum Part<'a> {
    Attribute(&'a str),
    Element(&'a Element<'a>),
    Text,
}

/// How a merge treats a part that both sides changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Merging {
    /// With the other parts of this name it is one value: a conflict.
    Field(&'static str),
    /// Its own attributes and children are merged in turn.
    Inside,
    /// A set of lines.
    Lines,
    /// A fold, a time or the like: never a conflict.
    Volatile,
}

/// Markup is always a node's own markup, as [`crate::xml::Tree`] gives it.
pub trait Dialect: Send + Sync {
    fn abilities(&self) -> &'static Abilities;
    fn is_node(&self, element_name: &str) -> bool;
    /// Reads no further than the start tag.
    fn brief(&self, markup: &str) -> Brief;
    /// Decodes every field. Markup that makes no sense is passed over.
    fn read(&self, markup: &str) -> Content;
    /// Changes one field, and as few bytes as it can.
    fn write(&self, node: &mut Patch, edit: &Edit) -> Result<(), Refusal>;
    /// A node with no text, in the manner of its neighbour.
    fn new_node(&self, neighbour: Option<&str>, spelling: &Spelling) -> String;
    fn new_id(&self) -> String;
    /// Makes room in the document's own markup for one more top-level node, after the others.
    fn make_room(&self, document: &mut Patch) -> Result<(), Refusal>;
    /// How to merge a part of a node that both sides changed.
    fn merging(&self, part: &Part) -> Merging;

    /// Removes from the document's own markup what held the top-level node in slot `run`.
    fn release_room(&self, _document: &mut Patch, _run: usize) {}

    /// Adds to the document's own markup whatever `node` refers to and it lacks.
    fn declare(&self, _document: &mut Patch, _node: &str) {}

    /// Whether [`Self::declare`] ever does anything.
    fn has_declarations(&self) -> bool {
        false
    }

    /// Content from another format, as this one can hold it. A format that lacks a feature keeps
    /// what it can some other way, and counts in `report` what it changed.
    fn adapt<'a>(&self, content: &'a Content, _report: &mut Report) -> Cow<'a, Content> {
        Cow::Borrowed(content)
    }

    /// New markup for a node that has lost a run of children, if it would otherwise read
    /// differently once saved.
    fn after_children_left(&self, _node: Patch) -> Option<String> {
        None
    }

    /// Gives a clone stub the content of `holder`.
    fn inherit(&self, _stub: &mut Patch, _holder: &str) {}

    /// The connectors in a node's or the document's own markup that start at another node.
    fn remote_connectors(&self, _holder: &str) -> Vec<RemoteConnector> {
        Vec::new()
    }

    /// Changes one of those, or with `None` removes it.
    fn write_remote_connector(
        &self,
        _holder: &mut Patch,
        _index: usize,
        _connector: Option<&Connector>,
    ) -> Result<(), Refusal> {
        Ok(())
    }

    /// Reads the document's own markup and that of a map's root, which is in slot `run`.
    fn map_info(&self, _document: &str, _root: &str, _run: usize) -> MapInfo {
        MapInfo::default()
    }

    /// Changes the attribute registry of the map with this root, and as few bytes as it can.
    fn set_registry(
        &self,
        _file: StoredFile,
        _root: NodeId,
        _registry: &Registry,
    ) -> Result<FileEdit, Refusal> {
        let feature = Feature::AttributeRegistry;
        Err(Refusal::Unsupported { format: self.abilities().title, feature })
    }

    /// Records the cursor's node in the document's own markup, if that has a place for it.
    fn set_cursor(&self, _document: &mut Patch, _id: &str) {}

    /// The file's title, author and the like, each under its label.
    fn information(&self, _file: StoredFile) -> Vec<Attribute> {
        Vec::new()
    }

    fn set_information(
        &self,
        _file: StoredFile,
        _label: &str,
        _value: &str,
    ) -> Result<FileEdit, Refusal> {
        Err(Refusal::because(format!(
            "{} cannot hold document information",
            self.abilities().title
        )))
    }

    /// The entries that a user embedded, without those that make up the package itself.
    fn attachments(&self, _entries: &Entries) -> Vec<PackageEntry> {
        Vec::new()
    }

    /// One line for each part of the package that cannot be read. Those are attachments too.
    fn unreadable_parts(&self, _entries: &Entries) -> Vec<String> {
        Vec::new()
    }

    /// Counts as left out what the document says beside the fields of its nodes.
    fn count_unread(&self, _file: StoredFile, _report: &mut Report) {}

    /// Whether the package has a digital signature, which an edit would make invalid.
    fn is_signed(&self, _entries: &Entries) -> bool {
        false
    }

    /// Values of a node that are outside the format.
    fn faults(&self, _markup: &str) -> Vec<String> {
        Vec::new()
    }

    /// The same for what the file holds beside its nodes.
    fn file_faults(&self, _file: StoredFile) -> Vec<String> {
        Vec::new()
    }

    fn unseal(&self, _ciphertext: &str, _password: &str) -> Result<Unsealed, Refusal> {
        Err(Refusal::because("this format's cipher is unpublished, so the node cannot be unlocked"))
    }

    fn new_seal(&self, _password: &str, _cipher: Cipher) -> Result<Arc<dyn Seal>, Refusal> {
        Err(Refusal::Unsupported { format: self.abilities().title, feature: Feature::Encryption })
    }
}
