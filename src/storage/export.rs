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
use crate::outline::{PackageEntry, Report};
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
        let document = selection.document;
        let folder = file.folder();
        let read = |source: &str| read_picture(document, &folder, source).ok();
        let selection =
            Selection { read_picture: &read, format: file.format_key(document), ..selection };
        let bytes = export.to_bytes(&selection, report).at(path)?;

        let mut beside = FilesBeside::default();
        if !document.entries().is_empty() {
            let addresses = selection.addresses();
            let names_of = |addresses: &[String]| -> HashSet<String> {
                addresses
                    .iter()
                    .filter_map(|address| Some(entry_for(document, address)?.0))
                    .collect()
            };
            let mut needed = names_of(&addresses.links);
            let mut inside = HashSet::new();
            let pictures =
                if export.takes(ExportOption::Pictures) { &mut inside } else { &mut needed };
            pictures.extend(names_of(&addresses.pictures));

            let loose =
                loose_entries(document, file).iter().filter(|entry| needed.contains(&entry.name));
            beside = FilesBeside::of_entries(
                &loose.cloned().collect::<Vec<PackageEntry>>(),
                path,
                report,
            )?;
            let is_lost = |name: &String| {
                needed.contains(name) || (selection.is_whole_document() && !inside.contains(name))
            };
            let lost = document.attachments().into_iter().filter(|entry| is_lost(&entry.name));
            report.add(Report::LEFT_OUT, "embedded file", lost.count());
        }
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
