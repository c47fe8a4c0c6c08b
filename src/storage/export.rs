//! An export, made in full before any of it is written, so that its losses can stop it.

use super::beside::{FilesBeside, loose_entries};
use super::error::{At, Error};
use super::file::OpenFile;
use super::package::attachments::entry_for;
use super::paths::is_standard_stream;
use super::picture::read_picture;
use super::safe_write::write_file;
use super::save::Overwrite;
use crate::formats::export::{Export, ExportOption, Selection};
use crate::outline::{Document, Report};
use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub struct PreparedExport {
    path: PathBuf,
    bytes: Vec<u8>,
    beside: FilesBeside,
}

impl PreparedExport {
    /// `file` is that of the selection's document, and `path` where the export is to go.
    pub fn new(
        export: Export,
        selection: Selection,
        file: &OpenFile,
        path: &Path,
        report: &mut Report,
    ) -> Result<Self, Error> {
        file.check_may_convert_to(path)?;
        let document = selection.document;
        let folder = file.folder();
        let read = |source: &str| read_picture(document, &folder, source).ok();
        let selection =
            Selection { read_picture: &read, format: file.format_key(document), ..selection };
        let bytes = export.to_bytes(&selection, report).at(path)?;
        let beside = files_beside(export, &selection, file, path, report)?;
        Ok(Self { path: path.to_owned(), bytes, beside })
    }

    /// `overwrite` is for the files beside it. The caller has asked about the export's own.
    pub fn write(&self, overwrite: Overwrite) -> Result<(), Error> {
        self.beside.write(overwrite)?;
        if !is_standard_stream(&self.path) {
            return write_file(&self.path, &self.bytes);
        }
        let mut out = io::stdout().lock();
        out.write_all(&self.bytes).and_then(|()| out.flush()).at(&self.path)
    }
}

/// The files of an imported map that the export refers to. Those of a package are counted as lost.
fn files_beside(
    export: Export,
    selection: &Selection,
    file: &OpenFile,
    path: &Path,
    report: &mut Report,
) -> Result<FilesBeside, Error> {
    let document = selection.document;
    if document.entries().is_empty() {
        return Ok(FilesBeside::default());
    }
    let addresses = selection.addresses();
    let mut referred_to = entry_names(document, &addresses.links);
    let mut embedded = HashSet::new();
    if export.takes(ExportOption::Pictures) {
        embedded = entry_names(document, &addresses.pictures);
    } else {
        referred_to.extend(entry_names(document, &addresses.pictures));
    }

    let mut loose = loose_entries(document, file).to_vec();
    loose.retain(|entry| referred_to.contains(&entry.name));
    let beside = FilesBeside::of_entries(&loose, path, report)?;

    let is_lost = |name: &String| {
        referred_to.contains(name) || (selection.is_whole_document() && !embedded.contains(name))
    };
    let lost = document.attachments().into_iter().filter(|entry| is_lost(&entry.name));
    report.add(Report::LEFT_OUT, "embedded file", lost.count());
    Ok(beside)
}

fn entry_names(document: &Document, addresses: &[String]) -> HashSet<String> {
    let entries = addresses.iter().filter_map(|address| entry_for(document, address));
    entries.map(|(name, _)| name).collect()
}
