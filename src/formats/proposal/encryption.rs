//! Encrypted branches. Children are encrypted in their `.mm` form, so that converting a document
//! needs no password.

use super::document::write_branch;
use super::translator::Proposal;
use crate::formats::freeplane::Freeplane;
use crate::outline::{Cipher, Dialect, NodeId, Refusal, Seal, Unsealed};
use crate::progress::Progress;
use crate::xml::Tree;
use std::sync::Arc;

struct TranslatingSeal {
    proposal: Proposal,
    map_seal: Arc<dyn Seal>,
}

impl Seal for TranslatingSeal {
    fn cipher(&self) -> Cipher {
        self.map_seal.cipher()
    }

    fn seal(&self, children: &[String]) -> Result<String, Refusal> {
        let is_node = |name: &str| self.proposal.is_node(name);
        let children =
            translate_branches(wrap(children), is_node, |own| self.proposal.to_old(own))?;
        self.map_seal.seal(&children)
    }
}

pub fn new_seal(
    proposal: &Proposal,
    password: &str,
    cipher: Cipher,
) -> Result<Arc<dyn Seal>, Refusal> {
    let map_seal = Freeplane::default().new_seal(password, cipher)?;
    Ok(Arc::new(TranslatingSeal { proposal: proposal.clone(), map_seal }))
}

pub fn unseal(proposal: &Proposal, ciphertext: &str, password: &str) -> Result<Unsealed, Refusal> {
    if ciphertext.is_empty() {
        return Err(Refusal::because("this node's cipher is not one that foldmap knows"));
    }
    let Unsealed { document, seal: map_seal } =
        Freeplane::default().unseal(ciphertext, password)?;
    let children = translate_branches(document, |name| name == "node", |own| proposal.to_new(own))?;
    let seal = Arc::new(TranslatingSeal { proposal: proposal.clone(), map_seal });
    Ok(Unsealed { document: wrap(&children), seal })
}

/// A document with these top-level nodes.
fn wrap(branches: &[String]) -> String {
    format!("<map>{}</map>", branches.concat())
}

/// The top-level nodes of a document, each translated with all that is under it.
fn translate_branches(
    document: String,
    is_node: impl Fn(&str) -> bool,
    translate: impl Fn(&str) -> String,
) -> Result<Vec<String>, Refusal> {
    let tree = Tree::scan(Arc::new(document), is_node, &Progress::default())
        .map_err(|error| Refusal::because(error.to_string()))?;
    let tops = tree.children(NodeId::DOCUMENT);
    Ok(tops.map(|top| write_branch(&tree, top, |node| translate(&tree.own(node)))).collect())
}
