//! Reading a file of any kind into a document. The kind is known by the content.

use super::file::{Fingerprint, OpenFile, Packing, Signature};
use super::flavour::split_name;
use super::{At, Error, Fault, Flavour, SIZE_LIMIT, Target, archive, folder};
use crate::formats::import::{Import, xmind};
use crate::formats::proposal::package;
use crate::formats::{self, Format, Parsed};
use crate::outline::{Branch, Content, Document, Entries, Report};
use crate::progress::Progress;
use crate::text;
use crate::xml::{Codec, Position};
use crate::{parallel, platform};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

const SLICE: u64 = 1 << 24;
const SPLIT_FROM: u64 = 1 << 22;
const TEXT_EXTENSIONS: [&str; 3] = ["txt", "text", "hmm"];

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads at most [`SIZE_LIMIT`] bytes, and never aborts for lack of memory.
pub(super) fn read_all(
    mut reader: impl Read,
    expected: u64,
    progress: &Progress,
) -> Result<Vec<u8>, Fault> {
    if expected > SIZE_LIMIT {
        return Err(Fault::TooBig);
    }
    // One byte more than is expected shows where the end is, without a second allocation.
    let (mut bytes, mut more) = (Vec::new(), expected as usize + 1);
    loop {
        bytes.try_reserve_exact(more).map_err(|_| Fault::NoMemory)?;
        let room = ((bytes.capacity() - bytes.len()) as u64).min(SLICE);
        if (reader.by_ref().take(room).read_to_end(&mut bytes)? as u64) < room {
            return Ok(bytes);
        }
        if bytes.len() as u64 > SIZE_LIMIT {
            return Err(Fault::TooBig);
        }
        progress.advance(bytes.len(), expected as usize)?;
        more = if bytes.len() < bytes.capacity() { 0 } else { bytes.len().min(SLICE as usize) };
    }
}

/// The bytes of a file, or for `-` of standard input.
pub fn read_limited(path: &Path, progress: &Progress) -> Result<Vec<u8>, Error> {
    if is_standard_stream(path) {
        return read_all(io::stdin(), 0, progress).at(path);
    }
    let _stage = progress.begin("reading");
    let file = File::open(path).at(path)?;
    let metadata = file.metadata().at(path)?;
    match metadata.len() {
        size @ SPLIT_FROM..=SIZE_LIMIT if metadata.is_file() => {
            read_in_halves(&file, size as usize, progress).at(path)
        }
        size => read_all(&file, size, progress).at(path),
    }
}

/// Most of the time of a read goes on fresh pages of memory, which two cores get twice as fast.
fn read_in_halves(file: &File, size: usize, progress: &Progress) -> Result<Vec<u8>, Fault> {
    // Zeroed memory cannot be asked for without aborting on failure, so the room is tried first.
    Vec::<u8>::new().try_reserve_exact(size).map_err(|_| Fault::NoMemory)?;
    let mut bytes = vec![0; size];
    let (front, back) = bytes.split_at_mut(size / 2);
    let fill = |half: &mut [u8], start: usize| {
        half.chunks_mut(SLICE as usize).enumerate().try_for_each(|(index, slice)| {
            progress.advance(index * SLICE as usize, size / 2)?;
            Ok::<_, Fault>(platform::read_at(file, slice, start as u64 + index as u64 * SLICE)?)
        })
    };
    let (front, back) = parallel::both(size, || fill(front, 0), || fill(back, size / 2));
    front.and(back).map(|()| bytes)
}

pub fn load(path: &Path, progress: &Progress) -> Result<(Document, OpenFile), Error> {
    let signature = Signature::of(path);
    let (document, mut file) = if path.is_dir() {
        let entries = folder::read(path, progress).at(path)?;
        let fingerprint = Fingerprint::of_entries(&entries);
        let (document, file) = from_entries(entries, None, path, progress).at(path)?;
        (document, OpenFile { fingerprint: Some(fingerprint), ..file })
    } else {
        let bytes = read_limited(path, progress)?;
        let fingerprint = Fingerprint::of(&bytes);
        let (document, file) = from_bytes(bytes, path, progress).at(path)?;
        (document, OpenFile { fingerprint: Some(fingerprint), ..file })
    };
    file.path = Some(path.to_owned()).filter(|path| !is_standard_stream(path));
    file.seen = signature;
    Ok((document, file))
}

impl OpenFile {
    /// A document for a file that does not exist yet, in the format that its extension names.
    pub fn create(path: &Path) -> Result<(Document, Self), Error> {
        let (document, file) = blank(path).at(path)?;
        Ok((document, Self { path: Some(path.to_owned()), is_blank: false, ..file }))
    }

    /// A document that has no file.
    pub fn unnamed(text: &str) -> Result<(Document, Self), Fault> {
        from_bytes(text.into(), Path::new("Untitled"), &Progress::default())
    }
}

fn blank(path: &Path) -> Result<(Document, OpenFile), Fault> {
    let (title, flavour) = match split_name(path) {
        (title, Some(Target::Editable(flavour))) => (title, flavour),
        (title, _) => (title, Flavour::Map),
    };
    let single = flavour.format().new_document(&title)?;
    let from = if flavour.format() == Format::Proposal { Flavour::Single } else { flavour };
    let mut file = OpenFile::new(&single, Packing::new(from, path));
    let document =
        super::repackage(&single, &file, flavour, false, &mut Report::default())?.unwrap_or(single);
    file = OpenFile::new(&document, Packing::new(flavour, path));
    Ok((document, OpenFile { is_blank: true, ..file }))
}

fn from_bytes(
    bytes: Vec<u8>,
    path: &Path,
    progress: &Progress,
) -> Result<(Document, OpenFile), Fault> {
    if archive::is_archive(&bytes) {
        let entries = archive::read(&bytes, progress)?;
        return from_entries(entries, Some(bytes.into()), path, progress);
    }
    let _stage = progress.begin("opening");
    let (text, codec) = Codec::decode(bytes);
    if let Some(format) = Format::detect(&text) {
        let flavour = match format {
            Format::Freeplane => Flavour::Map,
            Format::ErgoNotes => Flavour::ErgoNotes,
            Format::Proposal => Flavour::Single,
        };
        return Ok(opened(
            format.parse(text, codec, Entries::default(), progress)?,
            Packing::new(flavour, path),
        ));
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let is_prose = is_standard_stream(path) && !text.contains('\0');
    let import = match formats::root_tag(&text) {
        Some(root) if root.is("opml") => Import::Opml,
        _ if matches!(&*extension, "md" | "markdown") => Import::Markdown,
        _ if TEXT_EXTENSIONS.contains(&&*extension) => Import::Text,
        _ if text.trim_start_matches('\u{FEFF}').trim().is_empty() => return blank(path),
        None if is_prose => Import::guess_text(&text),
        Some(root) => {
            let place = Position::of(text.trim_start_matches('\u{FEFF}'), root.span.start);
            return Err(Fault::Unknown(format!(
                "{place}: the root element is <{}>",
                text::shorten(root.name, 40)
            )));
        }
        None => {
            let first = text.lines().position(|line| !line.trim().is_empty()).unwrap_or(0);
            return Err(Fault::Unknown(format!(
                "line {}: it does not start with <map> or <ergonotes>",
                first + 1
            )));
        }
    };
    imported(import, &text, path)
}

fn opened(Parsed { document, damage }: Parsed, packing: Packing) -> (Document, OpenFile) {
    let file = OpenFile { damage, ..OpenFile::new(&document, packing) };
    (document, file)
}

fn imported(import: Import, text: &str, path: &Path) -> Result<(Document, OpenFile), Fault> {
    let found = import.read(text)?;
    let name = if is_standard_stream(path) { "Outline".into() } else { split_name(path).0 };
    let title = found.title.unwrap_or(name);
    let mut branches = found.branches;
    branches.extend(
        branches
            .is_empty()
            .then(|| Branch { content: Content::titled(&title), children: Vec::new() }),
    );
    let document =
        formats::from_branches(Format::Freeplane, branches, &title, &mut Report::default())?;
    let file = OpenFile {
        import: Some(import),
        ..OpenFile::new(&document, Packing::new(Flavour::Map, path))
    };
    Ok((document, file))
}

/// `archive` is `None` for a folder.
fn from_entries(
    mut entries: Vec<(String, Arc<[u8]>)>,
    archive: Option<Arc<[u8]>>,
    path: &Path,
    progress: &Progress,
) -> Result<(Document, OpenFile), Fault> {
    let _stage = progress.begin("opening");
    let is_candidate =
        |name: &str| name.ends_with(".freeplane") || name.ends_with(".xml") || !name.contains('.');
    let mut candidates: Vec<_> =
        (0..entries.len()).filter(|&index| is_candidate(&entries[index].0)).collect();
    candidates.sort_by_key(|&index| {
        (entries[index].0 != package::CONTENT, !entries[index].0.ends_with(".freeplane"))
    });
    for index in candidates {
        let (text, codec) = Codec::decode(entries[index].1.to_vec());
        if Format::detect(&text) == Some(Format::Proposal) {
            let (main, _) = entries.remove(index);
            let is_part = formats::root_tag(&text)
                .is_some_and(|root| root.name.ends_with("document-content"));
            let flavour = match archive {
                None => Flavour::Folder,
                Some(_) if is_part || entries.iter().any(|(name, _)| name == package::MIMETYPE) => {
                    Flavour::Package
                }
                Some(_) => Flavour::Zipped,
            };
            let parsed = Format::Proposal.parse(text, codec, Arc::new(entries), progress)?;
            return Ok(opened(parsed, Packing { flavour, main, archive }));
        }
    }
    let texts =
        xmind::ENTRIES.iter().filter_map(|wanted| entries.iter().find(|(name, _)| name == wanted));
    let mut texts = texts.map(|(name, bytes)| (name, Codec::decode(bytes.to_vec()).0));
    match texts.find(|(name, text)| name.ends_with(".json") || text.contains("xmap-content")) {
        Some((_, text)) => imported(Import::XMind, &text, path),
        None => Err(Fault::Unknown("the archive holds no Freeplane or XMind document".into())),
    }
}
