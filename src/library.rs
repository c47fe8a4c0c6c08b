//! All that other programs can use. It must keep working for good, so it is little.

use crate::outline::{Document, NodeId, Prose, Refusal, Transaction, address, prose};
use crate::progress::Progress;
use crate::storage::{self, Lock, OpenFile, Overwrite};
use crate::text::rich::Markers;
use std::path::Path;
use std::sync::Arc;

/// Why something could not be done, in one line for a user.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Cause);

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Storage(#[from] storage::Error),
    #[error(transparent)]
    Address(#[from] address::AddressError),
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("the node is not in this outline")]
    Foreign,
}

fn error(cause: impl Into<Cause>) -> Error {
    Error(cause.into())
}

/// A node of one [`Outline`].
#[derive(Clone, Debug)]
pub struct Node {
    id: NodeId,
    owner: Arc<()>,
}

/// A document, and the file that it came from.
pub struct Outline {
    document: Document,
    file: OpenFile,
    identity: Arc<()>,
}

impl Outline {
    /// Reads a file of any format that foldmap knows. A damaged or imported one cannot be saved.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (document, file) = storage::load(path.as_ref(), &Progress::default()).map_err(error)?;
        Ok(Self { document, file, identity: Arc::default() })
    }

    /// Writes the file safely, unless another program has changed it since it was read.
    pub fn save(&mut self) -> Result<(), Error> {
        let lock =
            Lock::acquire(self.file.path.as_deref().unwrap_or(Path::new("-"))).map_err(error)?;
        self.file.save(&self.document, None, Overwrite::IfUnchanged, &lock, None).map_err(error)
    }

    fn node(&self, id: NodeId) -> Node {
        Node { id, owner: self.identity.clone() }
    }

    fn id(&self, node: &Node) -> Result<NodeId, Error> {
        let is_here =
            Arc::ptr_eq(&node.owner, &self.identity) && self.document.is_attached(node.id);
        if is_here { Ok(node.id) } else { Err(Error(Cause::Foreign)) }
    }

    /// The top-level nodes.
    pub fn roots(&self) -> Vec<Node> {
        self.document.roots().map(|id| self.node(id)).collect()
    }

    /// The node at a position (`1.3.2`), with an ID (`#ID_12`), or at a path (`/Atlas/Launch`).
    pub fn find(&self, address: &str) -> Result<Node, Error> {
        address::resolve(&self.document, address).map(|id| self.node(id)).map_err(error)
    }

    /// A node's children, whether or not it is folded.
    pub fn children(&self, node: &Node) -> Result<Vec<Node>, Error> {
        Ok(self.document.children(self.id(node)?).map(|id| self.node(id)).collect())
    }

    /// A node's text, without formatting.
    pub fn text(&self, node: &Node) -> Result<String, Error> {
        Ok(self.document.content(self.id(node)?).text.plain())
    }

    /// A node's note, without formatting.
    pub fn note(&self, node: &Node) -> Result<Option<String>, Error> {
        Ok(self.document.content(self.id(node)?).note.map(|note| note.plain()))
    }

    fn change(
        &mut self,
        node: &Node,
        change: impl FnOnce(&mut Transaction, NodeId) -> Result<Option<NodeId>, Refusal>,
    ) -> Result<Option<NodeId>, Error> {
        let id = self.id(node)?;
        self.document.transact(None, |transaction| change(transaction, id)).map_err(error)
    }

    /// Sets a node's text. Formatting stays around the words that do.
    pub fn set_text(&mut self, node: &Node, text: &str) -> Result<(), Error> {
        self.change(node, |change, id| {
            prose::write(change, id, Prose::Text, text, Markers::Off).map(|_| None)
        })
        .map(drop)
    }

    /// Sets a node's note, or with an empty one removes it.
    pub fn set_note(&mut self, node: &Node, note: &str) -> Result<(), Error> {
        self.change(node, |change, id| {
            prose::write(change, id, Prose::Note, note, Markers::Off).map(|_| None)
        })
        .map(drop)
    }

    /// Adds a last child.
    pub fn add_child(&mut self, parent: &Node, text: &str) -> Result<Node, Error> {
        let added = self.change(parent, |change, id| {
            let child = change.add(change.spot_under(id))?;
            prose::write(change, child, Prose::Text, text, Markers::Off).map(|_| Some(child))
        })?;
        added.map(|id| self.node(id)).ok_or(Error(Cause::Foreign))
    }

    /// Removes a node and all under it.
    pub fn remove(&mut self, node: &Node) -> Result<(), Error> {
        self.change(node, |change, id| change.remove(&[id])).map(drop)
    }
}
