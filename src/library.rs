//! The public API. Each item must keep working in every later release, so there are few.

use crate::outline::{Document, NodeId, Prose, Refusal, Transaction, address, prose};
use crate::progress::Progress;
use crate::storage::{self, Lock, OpenFile, Overwrite};
use crate::text::rich::Markers;
use std::path::Path;
use std::sync::Arc;

/// Why something could not be done, in one line for a user.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(ErrorCause);

#[derive(Debug, thiserror::Error)]
enum ErrorCause {
    #[error(transparent)]
    Storage(#[from] storage::Error),
    #[error(transparent)]
    Address(#[from] address::AddressError),
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("the node is not in this outline")]
    Foreign,
}

fn error(cause: impl Into<ErrorCause>) -> Error {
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
    /// Its address tells this outline's nodes from another's.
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
        let path = self.file.path.as_deref().unwrap_or(Path::new("-"));
        let lock = Lock::acquire(path).map_err(error)?;
        self.file.save(&self.document, None, Overwrite::IfUnchanged, &lock, None).map_err(error)
    }

    fn node(&self, id: NodeId) -> Node {
        Node { id, owner: self.identity.clone() }
    }

    fn id(&self, node: &Node) -> Result<NodeId, Error> {
        let is_here =
            Arc::ptr_eq(&node.owner, &self.identity) && self.document.is_attached(node.id);
        if is_here { Ok(node.id) } else { Err(Error(ErrorCause::Foreign)) }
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

    /// Sets a node's text. Words that stay the same keep their formatting.
    pub fn set_text(&mut self, node: &Node, text: &str) -> Result<(), Error> {
        self.set_prose(node, Prose::Text, text)
    }

    /// Sets a node's note. An empty note removes it.
    pub fn set_note(&mut self, node: &Node, note: &str) -> Result<(), Error> {
        self.set_prose(node, Prose::Note, note)
    }

    /// Adds a child after the parent's other children.
    pub fn add_child(&mut self, parent: &Node, text: &str) -> Result<Node, Error> {
        let parent = self.id(parent)?;
        let added = self.transact(|change| {
            let child = change.add(change.spot_under(parent))?;
            prose::write(change, child, Prose::Text, text, Markers::Off)?;
            Ok(Some(child))
        })?;
        added.map(|id| self.node(id)).ok_or(Error(ErrorCause::Foreign))
    }

    /// Removes a node and everything under it.
    pub fn remove(&mut self, node: &Node) -> Result<(), Error> {
        let id = self.id(node)?;
        self.transact(|change| change.remove(&[id]))?;
        Ok(())
    }

    fn set_prose(&mut self, node: &Node, field: Prose, text: &str) -> Result<(), Error> {
        let id = self.id(node)?;
        self.transact(|change| {
            prose::write(change, id, field, text, Markers::Off)?;
            Ok(None)
        })?;
        Ok(())
    }

    fn transact(
        &mut self,
        change: impl FnOnce(&mut Transaction) -> Result<Option<NodeId>, Refusal>,
    ) -> Result<Option<NodeId>, Error> {
        self.document.transact(None, change).map_err(error)
    }
}
