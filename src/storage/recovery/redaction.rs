//! A base to merge against that gives away nothing that has since been encrypted.
//!
//! Recovered work is merged with a changed file by way of the document that it was begun on. That
//! may hold in clear what the work has encrypted, so every node of it that the work does not hold
//! just so is stored blank, with its ID and a hash. The changed file supplies those nodes again,
//! unless they were changed there too. Such a node stays blank, and so comes out as a conflict.
//!
//! ```text
//! begun on     the work         stored         the file now    the base
//! Atlas        Atlas            Atlas          Atlas           Atlas
//!   Bank         Bank, locked     (hash 1)       Bank            Bank
//!     PIN                           (hash 2)       PIN             PIN
//!                                                Venue
//! ```

use crate::formats::Format;
use crate::outline::{Document, Edit, NodeId};
use crate::storage::error::Fault;
use crate::storage::image::Image;
use crate::xml::{Override, Patch, SLOT};
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};
use xxhash_rust::xxh3::xxh3_64;

/// Whether some work has encrypted what the document that it was begun on has in clear.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NewSecrets {
    None,
    /// The file has them in ciphertext by now.
    Saved,
    Unsaved,
}

impl NewSecrets {
    pub fn of(document: &Document) -> Self {
        if document.has_unsaved_secrets() {
            Self::Unsaved
        } else if document.has_new_secrets() {
            Self::Saved
        } else {
            Self::None
        }
    }
}

/// A node that was made blank.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Blank {
    /// How many nodes come before it.
    ordinal: usize,
    /// Of the markup that it had.
    hash: u64,
}

pub struct Redacted {
    /// Its source is still the whole text, so only its pieces may be stored.
    pub image: Image,
    pub blanks: Vec<Blank>,
}

pub fn redact(base: &Image, work: &Image, format: Format) -> Result<Redacted, Fault> {
    let base = base.parse(format)?;
    let work = work.parse(format)?;
    let public: HashSet<_> = work.all().map(|node| hash_of(&work, node)).collect();
    let mut blanks = Vec::new();
    let mut markups = HashMap::new();
    for (ordinal, node) in base.all().enumerate() {
        let hash = hash_of(&base, node);
        if !public.contains(&hash) {
            blanks.push(Blank { ordinal, hash });
            markups.insert(node, blank_markup(&base, node)?);
        }
    }
    Ok(Redacted { image: image_with(&base, markups), blanks })
}

impl Redacted {
    /// Fills in the blanks that `other` has the nodes for.
    pub fn restore(&self, other: &Document, format: Format) -> Result<Image, Fault> {
        let base = self.image.parse(format)?;
        let nodes: Vec<_> = base.all().collect();
        let known: HashMap<_, _> = other.all().map(|node| (hash_of(other, node), node)).collect();
        let mut markups = HashMap::new();
        for blank in &self.blanks {
            if let Some(&node) = nodes.get(blank.ordinal)
                && let Some(&original) = known.get(&blank.hash)
            {
                markups.insert(node, other.own(original).into_owned());
            }
        }
        Ok(image_with(&base, markups))
    }
}

fn hash_of(document: &Document, node: NodeId) -> u64 {
    xxh3_64(document.own(node).as_bytes())
}

fn blank_markup(document: &Document, node: NodeId) -> Result<String, Fault> {
    let spelling = document.spelling();
    let new_node = document.dialect().new_node(None, spelling);
    let mut blank = Patch::new(new_node, spelling, spelling.newline);
    if let Some(id) = document.brief(node).id {
        document.dialect().write(&mut blank, &Edit::Id(id))?;
    }
    // Each run of children needs its slot.
    let slots = document.own(node).matches(SLOT).count();
    if slots > 0 {
        blank.add_slot();
    }
    Ok(blank.finish().replace(SLOT, &SLOT.to_string().repeat(slots)))
}

/// The document with other markup for some of its nodes.
fn image_with(document: &Document, markups: HashMap<NodeId, String>) -> Image {
    let as_override = |(node, own)| (node, Override { own, with_children: true });
    let overrides = markups.into_iter().map(as_override).collect();
    let snapshot = (**document).snapshot(NodeId::DOCUMENT, &overrides, document.codec());
    Image { snapshot, entries: document.entries().clone() }
}
