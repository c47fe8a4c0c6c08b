//! The simulation's folder, the maps that it starts from, and copies of a file or a folder package.

use super::reading::Word;
use crate::outline::check::{self, Oddity};
use crate::outline::{Document, Report};
use crate::progress::Progress;
use crate::storage::{self, FileKind, LinkedImages, Lock, OpenFile, Overwrite};
use anyhow::{Result, bail, ensure};
use quick_xml::events::Event;
use std::fs;
use std::path::{Path, PathBuf};

/// The parent of each node but the root. Each node's text is the word with its number.
const PARENTS: [usize; 5] = [0, 1, 1, 0, 4];
pub const FIRST_NODES: usize = PARENTS.len() + 1;

/// In memory if it can be, as every save syncs the disk.
pub fn temporary_folder() -> tempfile::TempDir {
    tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap()
}

/// The file that a run starts from.
pub struct Start {
    pub name: String,
    pub content: FileCopy,
}

impl Start {
    /// For each format the kinds of file that it has, and lastly a map whose nodes have no IDs.
    pub fn by_format() -> Vec<Vec<Self>> {
        let folder = temporary_folder();
        let with_ids = map(|node| format!(" ID=\"ID_{node}\""));
        let (document, file) = OpenFile::unnamed(&with_ids).unwrap();
        let start_as = |&kind: &FileKind| {
            let name = format!("map.{}", kind.extensions()[0]);
            let path = folder.path().join(&name);
            let report = &mut Report::default();
            let converted =
                storage::repackage(&document, &file, kind, LinkedImages::Leave, report).unwrap();
            let document = converted.as_ref().unwrap_or(&document);
            let mut file = file.moved_to(&path, kind);
            file.save(document, None, Overwrite::Always, &Lock::default(), None).unwrap();
            Self { name, content: FileCopy::of(&path) }
        };
        let kinds: Vec<_> = FileKind::all().collect();
        let formats = kinds.chunk_by(|one, next| one.format() == next.format());
        let mut starts: Vec<Vec<_>> =
            formats.map(|kinds| kinds.iter().map(start_as).collect()).collect();
        let path = folder.path().join("no-ids.mm");
        fs::write(&path, map(|_| String::new())).unwrap();
        starts.push(vec![Self { name: "no-ids.mm".into(), content: FileCopy::of(&path) }]);
        starts
    }
}

fn map(id_of: fn(usize) -> String) -> String {
    format!("<map version=\"freeplane 1.9.13\">\n{}</map>\n", branch(0, id_of))
}

fn branch(node: usize, id_of: fn(usize) -> String) -> String {
    let children = (1..FIRST_NODES).filter(|child| PARENTS[child - 1] == node);
    let children: String = children.map(|child| branch(child, id_of)).collect();
    let tag = format!("<node TEXT=\"{}\"{}", Word(node), id_of(node));
    if children.is_empty() { format!("{tag}/>\n") } else { format!("{tag}>\n{children}</node>\n") }
}

/// Every file at or under a path, by where it is from there. Empty if nothing is there.
#[derive(Clone, Default, PartialEq)]
pub struct FileCopy(pub Vec<(PathBuf, Vec<u8>)>);

impl FileCopy {
    pub fn of(top: &Path) -> Self {
        let mut files = Vec::new();
        let mut unvisited = vec![top.to_owned()];
        while let Some(path) = unvisited.pop() {
            if let Ok(children) = fs::read_dir(&path) {
                unvisited.extend(children.map(|child| child.unwrap().path()));
            } else if let Ok(bytes) = fs::read(&path) {
                files.push((path.strip_prefix(top).unwrap().to_owned(), bytes));
            }
        }
        files.sort();
        Self(files)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes the place of whatever is there.
    pub fn put_at(&self, top: &Path) {
        let _ = fs::remove_file(top).or_else(|_| fs::remove_dir_all(top));
        for (name, bytes) in &self.0 {
            let path: PathBuf = top.components().chain(name.components()).collect();
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
    }
}

pub fn load_sound(path: &Path) -> Result<Document> {
    let (document, file) = storage::load(path, &Progress::default())?;
    file.check_editable()?;
    ensure!(!file.is_blank, "{} is empty", path.display());
    check_sound(&document)?;
    Ok(document)
}

pub fn check_sound(document: &Document) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(document.source());
    loop {
        match reader.read_event()? {
            Event::Start(tag) | Event::Empty(tag) => {
                tag.attributes().try_for_each(|attribute| attribute.map(drop))?;
            }
            Event::Eof => break,
            _ => {}
        }
    }
    let mut parents = document.all().filter(|&node| document.has_children(node));
    let is_mixed = parents.any(|node| document.content(node).ciphertext.is_some());
    ensure!(!is_mixed, "a node has both ciphertext and children");
    for warning in check::find_warnings(document) {
        // Cutting a node leaves the connectors to it dangling, as it does in Freeplane.
        if !matches!(warning.oddity, Oddity::Dangling { .. }) {
            bail!("unsound: {:?} in\n{}", warning.oddity, document.source());
        }
    }
    Ok(())
}
