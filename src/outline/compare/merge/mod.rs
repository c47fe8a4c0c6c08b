//! Three-way merge by node and field. Their changes are made in our document, as a transaction,
//! so what neither side touched keeps its bytes and an editor can undo what came in.

mod conflict;
mod markup;
mod structure;

pub use markup::differing_parts;

use crate::outline::edit::history::Op;
use crate::outline::*;
use crate::text;
use crate::xml::{Patch, SLOT};
use conflict::Conflict;
use std::collections::HashMap;
use std::sync::Arc;

/// What came in, in nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Merged {
    pub added: usize,
    pub edited: usize,
    pub moved: usize,
    pub removed: usize,
    pub conflicts: usize,
}

impl Merged {
    /// As in "2 nodes added, 1 edited".
    pub fn summary(&self) -> String {
        let counts = [
            (self.added, "added"),
            (self.edited, "edited"),
            (self.moved, "moved"),
            (self.removed, "removed"),
        ];
        let said = counts.iter().filter(|(count, _)| *count > 0).enumerate().map(
            |(index, &(count, verb))| match index {
                0 => format!("{} {verb}", text::count(count, "node")),
                _ => format!("{count} {verb}"),
            },
        );
        Some(said.collect::<Vec<_>>().join(", "))
            .filter(|said| !said.is_empty())
            .unwrap_or_else(|| "no change to any node".into())
    }
}

struct Merge<'a, 'd> {
    ours: &'a mut Transaction<'d>,
    base: &'a Document,
    theirs: &'a Document,
    base_to_ours: Matching,
    base_to_theirs: Matching,
    /// For each node of theirs, the node of ours that it is or became.
    counterparts: Vec<Option<NodeId>>,
    conflicts: Vec<(NodeId, Conflict)>,
    merged: Merged,
}

impl Document {
    /// Brings in what changed from `base` to `theirs`, as one undo step.
    pub fn merge(
        &mut self,
        base: &Document,
        theirs: &Document,
        cursor: Option<NodeId>,
    ) -> Result<Merged, Refusal> {
        if [base, theirs].iter().any(|other| other.abilities().key != self.abilities().key) {
            return Err(Refusal::because("the versions are in different formats"));
        }
        let (base_to_ours, base_to_theirs) = (Matching::of(base, self), Matching::of(base, theirs));
        let mut merged = Merged::default();
        self.transact(cursor, |ours| {
            let (counterparts, conflicts) = (vec![None; theirs.capacity()], Vec::new());
            merged = Merge {
                ours,
                base,
                theirs,
                base_to_ours,
                base_to_theirs,
                counterparts,
                conflicts,
                merged,
            }
            .run()?;
            Ok(cursor)
        })?;
        self.read_map_info();
        Ok(merged)
    }

    /// A node's markup as the file would hold it if it were no clone.
    fn stored_markup(&self, node: NodeId) -> Result<String, Refusal> {
        match node {
            _ if self.is_unlocked(node) => self.sealed_markup(node),
            _ if self.holder(node) != node => self.standalone_markup(node),
            _ => Ok(self.own(node).into_owned()),
        }
    }
}

impl Merge<'_, '_> {
    fn run(mut self) -> Result<Merged, Refusal> {
        self.find_counterparts();
        let removals = self.their_removals()?;
        self.merge_file()?;
        let theirs = self.theirs;
        for node in theirs.stored_nodes() {
            if let Some(own) = self.counterpart(node) {
                self.merge_node(own, node)?;
            }
        }
        self.merge_structure(&removals)?;
        for (subject, conflict) in std::mem::take(&mut self.conflicts) {
            if self.ours.is_attached(subject) {
                self.ours.mark_conflict(subject, &conflict)?;
                self.merged.conflicts += 1;
            }
        }
        Ok(self.merged)
    }

    fn counterpart(&self, theirs: NodeId) -> Option<NodeId> {
        self.counterparts[theirs.index()]
    }

    /// Through the base; and what both sides added is one node if its ID, or else all of it, is.
    fn find_counterparts(&mut self) {
        let identity = |document: &Document, node, parent| match document.brief(node).id {
            _ if document.abilities().roots == Roots::One && document.is_map_root(node) => {
                (None, String::new())
            }
            Some(id) => (None, id),
            None => (parent, document.own(node).into_owned()),
        };
        let ours = &**self.ours;
        let added = ours.stored_nodes().filter(|&node| self.base_to_ours.old_of(node).is_none());
        let mut added: HashMap<_, _> =
            added.map(|node| (identity(ours, node, ours.parent(node)), node)).collect();
        self.counterparts[NodeId::DOCUMENT.index()] = Some(NodeId::DOCUMENT);
        for node in self.theirs.stored_nodes() {
            let parent = self.theirs.parent(node).and_then(|parent| self.counterpart(parent));
            self.counterparts[node.index()] = match self.base_to_theirs.old_of(node) {
                Some(was) => self.base_to_ours.new_of(was),
                None => added.remove(&identity(self.theirs, node, parent)),
            };
        }
    }

    /// Markup of another version, in the characters that ours can hold.
    fn foreign(&self, document: &Document, node: NodeId) -> Result<String, Refusal> {
        Ok(self.ours.transcode(&document.stored_markup(node)?, document.codec()))
    }

    /// The merged markup, with the fields for which `ours` was kept over a change of theirs.
    fn merge_markup(&self, node: NodeId, [base, ours, theirs]: [&str; 3]) -> (String, Vec<String>) {
        let mut merger = markup::Merger { dialect: &*self.ours.dialect, conflicts: Vec::new() };
        let mut patch = Patch::new(ours, self.ours.spelling(), &self.ours.margin(node));
        merger.merge(base, &mut patch, theirs);
        (patch.finish(), merger.conflicts)
    }

    fn merge_node(&mut self, own: NodeId, node: NodeId) -> Result<(), Refusal> {
        let was = self.base_to_theirs.old_of(node);
        let base = was.map(|was| self.foreign(self.base, was)).transpose()?.unwrap_or_default();
        let theirs = self.foreign(self.theirs, node)?;
        if base == theirs {
            return Ok(());
        }
        let ours = self.ours.stored_markup(own)?;
        let (merged, fields) = if ours == base {
            (theirs.clone(), Vec::new())
        } else {
            self.merge_markup(own, [&base, &ours, &theirs])
        };
        if !fields.is_empty() && self.ours.holder(own) == own {
            let theirs = self.merge_markup(own, [&base, &theirs, &ours]).0;
            self.conflicts.push((own, Conflict::Changed { fields: fields.join(" and "), theirs }));
        }
        self.merged.edited +=
            usize::from(differing_parts(&*self.ours.dialect, &ours, &merged).is_some());
        if merged == ours { Ok(()) } else { self.ours.adopt(own, &merged) }
    }

    /// Merges what is outside the nodes: the document's own markup, and a package's other files.
    fn merge_file(&mut self) -> Result<(), Refusal> {
        let (top, subject) =
            (NodeId::DOCUMENT, self.ours.roots().next().unwrap_or(NodeId::DOCUMENT));
        let (base, theirs) = (self.foreign(self.base, top)?, self.foreign(self.theirs, top)?);
        let (merged, fields) = self.merge_markup(top, [&base, &self.ours.own(top), &theirs]);
        self.ours.rewrite(top, &merged)?;
        if !fields.is_empty() {
            let what = format!("the file's {}", fields.join(" and "));
            self.conflicts
                .push((subject, Conflict::Other { what, theirs: theirs.replace(SLOT, "") }));
        }
        let mut entries = self.ours.entries().to_vec();
        let gone = self.base.entries().iter().filter(|(name, _)| self.theirs.entry(name).is_none());
        for (name, _) in self.theirs.entries().iter().chain(gone) {
            let [before, here, there] =
                [self.base, &**self.ours, self.theirs].map(|document| document.entry(name));
            let merged = match (here, there) {
                _ if before == there || here == there => continue,
                _ if before == here => there.cloned(),
                (None, _) | (_, None) => here.or(there).cloned(),
                (Some(here), Some(there)) => {
                    self.merge_part(name, before, here, there).or_else(|| {
                        let aside = format!("{name}.theirs");
                        self.conflicts.push((
                            subject,
                            Conflict::Other {
                                what: name.clone(),
                                theirs: format!("It is in the package as {aside}"),
                            },
                        ));
                        entries.push((aside, there.clone()));
                        Some(here.clone())
                    })
                }
            };
            match (entries.iter().position(|(found, _)| found == name), merged) {
                (Some(index), Some(bytes)) => entries[index].1 = bytes,
                (Some(index), None) => drop(entries.remove(index)),
                (None, bytes) => entries.extend(bytes.map(|bytes| (name.clone(), bytes))),
            }
        }
        if entries != **self.ours.entries() {
            self.ours.set_entries(Arc::new(entries));
        }
        Ok(())
    }

    /// An XML file of a package that both sides changed, unless they conflict.
    fn merge_part(
        &self,
        name: &str,
        base: Option<&Arc<[u8]>>,
        ours: &[u8],
        theirs: &[u8],
    ) -> Option<Arc<[u8]>> {
        let [base, ours, theirs] = [base.map_or(&[][..], |bytes| bytes), ours, theirs]
            .map(|bytes| str::from_utf8(bytes).ok());
        let texts = [base?, ours?, theirs.filter(|_| name.ends_with(".xml"))?];
        let (merged, conflicts) = self.merge_markup(NodeId::DOCUMENT, texts);
        conflicts.is_empty().then(|| merged.as_bytes().into())
    }
}

impl Transaction<'_> {
    /// Makes a node say what `markup` does, be it a clone or an unlocked branch.
    fn adopt(&mut self, node: NodeId, markup: &str) -> Result<(), Refusal> {
        let ciphertext = |markup: &str| self.dialect.read(markup).ciphertext;
        if self.is_unlocked(node) && ciphertext(markup) != ciphertext(&self.sealed_markup(node)?) {
            while let Some(child) = self.first_child(node) {
                self.relocate(child, None);
            }
            self.run(Op::Key(node, None));
        }
        let holder = self.holder(node);
        if holder == node {
            return self.rewrite(node, markup);
        }
        let (mut shared, mut stub) =
            (self.patch(holder), Patch::new(markup, self.spelling(), &self.margin(node)));
        let is_shared_change =
            differing_parts(&*self.dialect, &self.standalone_markup(node)?, markup).is_some();
        if is_shared_change {
            self.dialect.inherit(&mut shared, markup);
        }
        self.dialect.write(&mut stub, &Edit::CloneOf(self.brief(node).clone_of))?;
        let (shared, stub) = (shared.finish(), stub.finish());
        self.rewrite(holder, &shared)?;
        self.rewrite(node, &stub)
    }
}
