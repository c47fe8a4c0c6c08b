//! The words that are typed, and finding them again in documents and in bytes.

use crate::formats::Format;
use crate::outline::{Document, NodeId, Prose};
use crate::storage::Image;
use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::io::{Cursor, Read};
use std::rc::Rc;

/// Every branch has this one, so that the checks can look inside.
pub const PASSWORD: &str = "p";
/// It has a character that ciphertext never has.
const WORD_ENDING: &str = "-z";
const LETTERS: usize = 8;

/// Spelt as in `w12kqxbtfam-z`. Without the letters, a merge of a map with no IDs would take one
/// word for another with a typing mistake.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word(pub usize);

pub type Words = BTreeSet<Word>;

impl fmt::Display for Word {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut random = fastrand::Rng::with_seed(self.0 as u64);
        let letters: String = (0..LETTERS).map(|_| random.lowercase()).collect();
        write!(out, "w{}{letters}{WORD_ENDING}", self.0)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

pub fn words_in(text: impl AsRef<[u8]>) -> Vec<Word> {
    let bytes = text.as_ref();
    let word_before = |ending: usize| {
        let end = ending.checked_sub(LETTERS)?;
        let start = bytes[..end].iter().rposition(|byte| !byte.is_ascii_digit())?;
        let number = str::from_utf8(bytes[start..end].strip_prefix(b"w")?).ok()?;
        number.parse().ok().map(Word)
    };
    memchr::memmem::find_iter(bytes, WORD_ENDING).filter_map(word_before).collect()
}

/// What anyone could read in a file, or in the entries of an archive.
pub fn clear_words_in(bytes: &[u8]) -> Vec<Word> {
    if !bytes.starts_with(b"PK") {
        return words_in(bytes);
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut unpacked = Vec::new();
    for index in 0..archive.len() {
        archive.by_index(index).unwrap().read_to_end(&mut unpacked).unwrap();
    }
    words_in(unpacked)
}

/// The words of one node.
struct NodeWords {
    in_text: Vec<Word>,
    in_any_field: Vec<Word>,
    is_draft: bool,
}

/// A word on a node.
pub struct Sighting {
    pub word: Word,
    pub is_secret: bool,
    /// Whether the node is one that recovery made, for text that could not be kept.
    pub is_in_draft: bool,
    /// The words in the node's text.
    pub beside: Vec<Word>,
    /// The words in the text of the node and of its ancestors.
    pub within: Vec<Word>,
    /// The IDs of the conflict markers that the node is, or is inside of.
    pub markers: Vec<String>,
}

/// All the words of a document, those in encrypted branches too.
#[derive(Default)]
pub struct Reading {
    pub sightings: Vec<Sighting>,
    /// The words in the texts of the encrypted nodes.
    encrypted: Words,
}

impl Reading {
    pub fn words(&self) -> Words {
        self.sightings.iter().map(|sighting| sighting.word).collect()
    }

    pub fn clear_words(&self) -> Words {
        let clear = self.sightings.iter().filter(|sighting| !sighting.is_secret);
        clear.map(|sighting| sighting.word).collect()
    }

    pub fn encrypts_more_than(&self, other: &Self) -> bool {
        !(&self.encrypted - &other.encrypted).is_disjoint(&other.words())
    }

    pub fn encrypted_words(&self) -> Words {
        let encrypted = self.sightings.iter().filter(|sighting| sighting.is_secret);
        encrypted.map(|sighting| sighting.word).collect()
    }

    /// Those that are nowhere in clear.
    pub fn secret_words(&self) -> Words {
        &self.words() - &self.clear_words()
    }
}

/// Remembers each node's words by its markup, since decoding takes most of a run's time.
#[derive(Default)]
pub struct Reader {
    known: HashMap<String, Rc<NodeWords>>,
}

impl Reader {
    pub fn read(&mut self, document: &Document) -> Reading {
        if !document.all().any(|node| document.is_locked(node)) {
            return self.read_unlocked(document);
        }
        let mut copy = Image::of(document, None).unwrap().parse(Format::of(document)).unwrap();
        unlock_all(&mut copy);
        self.read_unlocked(&copy)
    }

    fn read_unlocked(&mut self, document: &Document) -> Reading {
        let markers = document.conflicts();
        let mut sightings = Vec::new();
        let mut lineage: Vec<Rc<NodeWords>> = Vec::new();
        for node in document.all() {
            let own = self.words_of(document, node);
            lineage.truncate(document.ancestors(node).count());
            lineage.push(own.clone());
            let within: Vec<_> = lineage.iter().flat_map(|above| above.in_text.clone()).collect();
            let around = document.lineage(node).filter(|above| markers.contains(above));
            let around: Vec<_> = around.filter_map(|marker| document.brief(marker).id).collect();
            sightings.extend(own.in_any_field.iter().map(|&word| Sighting {
                word,
                is_secret: document.is_secret(node),
                is_in_draft: own.is_draft,
                beside: own.in_text.clone(),
                within: within.clone(),
                markers: around.clone(),
            }));
        }
        let encrypted = document.all().filter(|&node| document.is_unlocked(node));
        let encrypted = encrypted.flat_map(|node| self.text_words(document, node)).collect();
        Reading { sightings, encrypted }
    }

    fn words_of(&mut self, document: &Document, node: NodeId) -> Rc<NodeWords> {
        let decode = || {
            let content = document.content(node);
            let prose = Prose::ALL.iter().filter_map(|&prose| content.prose(prose));
            let mut fields: Vec<_> = prose.map(|body| body.source()).collect();
            fields.extend(content.attributes.iter().flat_map(|row| [&*row.name, &*row.value]));
            let labels = content.connectors.iter().flat_map(|connector| &connector.labels);
            let lines = content.link.iter().chain(&content.image).chain(&content.tags);
            fields.extend(lines.chain(labels).map(String::as_str));
            let in_any_field = fields.into_iter().flat_map(words_in).collect();
            let text = content.text.source();
            Rc::new(NodeWords {
                in_text: words_in(text),
                in_any_field,
                is_draft: text.contains("Draft of"),
            })
        };
        self.known.entry(document.own(node).into_owned()).or_insert_with(decode).clone()
    }

    pub fn text_words(&mut self, document: &Document, node: NodeId) -> Vec<Word> {
        self.words_of(document, node).in_text.clone()
    }
}

pub fn unlock_all(document: &mut Document) {
    let first_locked = |document: &Document| document.all().find(|&node| document.is_locked(node));
    while let Some(node) = first_locked(document) {
        document.unlock(node, PASSWORD).unwrap();
    }
}
