//! Encrypted branches. Children are encrypted in their `.mm` form, so that converting a document
//! needs no password. A node that says more than `.mm` can carries its own markup along.

use super::branch::write_branch;
use super::losses;
use super::old_node::NodeParts;
use super::roles::ElementRole;
use super::styles::Inheritance;
use super::translator::Proposal;
use crate::formats::freeplane::Freeplane;
use crate::outline::{Cipher, Dialect, NodeId, Refusal, Seal, Unsealed};
use crate::progress::Progress;
use crate::xml::{Patch, SLOT, Spelling, Tree, strip_reserved};
use std::sync::Arc;

/// On an encrypted `.mm` node, the markup that the node had in the proposal.
const SOURCE: &str = "FOLDMAP_PROPOSAL_1";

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
        let translate = |own: &str| to_sealed(&self.proposal, own);
        self.map_seal.seal(&translate_branches(wrap(children), is_node, translate)?)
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
    let translate = |own: &str| from_sealed(proposal, own);
    let is_node = |name: &str| Freeplane::default().is_node(name);
    let children = translate_branches(document, is_node, translate)?;
    let seal = Arc::new(TranslatingSeal { proposal: proposal.clone(), map_seal });
    Ok(Unsealed { document: wrap(&children), seal })
}

fn to_sealed(proposal: &Proposal, own: &str) -> String {
    let styles = proposal.styles();
    let parts = NodeParts::of(own, &proposal.names, &styles);
    let spelling = Spelling::default();
    let mut old = Patch::new(parts.to_old(Inheritance::All), &spelling, "\n");
    let says_more = losses::foreign_parts(&parts, &proposal.names) > 0
        || losses::unmapped_formatting(&parts) > 0
        || parts.named_style().is_some()
        || parts.children.iter().any(|child| child.role == ElementRole::RemoteConnector);
    if says_more {
        old.set(SOURCE, &strip_reserved(own));
    }
    old.finish()
}

/// The result needs no new style or declaration in the document, which unlocking cannot change.
fn from_sealed(proposal: &Proposal, sealed: &str) -> String {
    let spelling = Spelling::default();
    let mut old = Patch::new(sealed, &spelling, "\n");
    let source = old.tag().string(SOURCE);
    old.unset(SOURCE);
    let translated = proposal.to_new(old.text());
    // The source counts only while it agrees with the `.mm` node, which Freeplane may have edited.
    let agrees = |source: &String| {
        let fields = |old: &str| Freeplane::default().read(old);
        fields(&proposal.to_old(source, Inheritance::All)) == fields(old.text())
    };
    let mut new = Patch::new(source.filter(agrees).unwrap_or(translated), &spelling, "\n");
    if sealed.contains(SLOT) {
        new.add_slot();
    }
    let markup = new.text().to_owned();
    proposal.names.declare(&mut new, &markup);
    new.finish()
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
