//! The kinds of file there are to write, and the names and extensions that choose them.

use super::export::Export;
use super::package::PackageLayout;
use super::table::{
    Container, EditableFormat, FileKind, FileListing, Format, editable_formats, exchange_formats,
};
use std::path::Path;

fn editable_files() -> impl Iterator<Item = (&'static EditableFormat, &'static FileListing)> {
    editable_formats().flat_map(|format| format.files.iter().map(move |file| (format, file)))
}

impl FileKind {
    /// For imported documents, and new ones whose extension names no format.
    pub const DEFAULT: Self = Self::Map;

    pub fn all() -> impl Iterator<Item = Self> {
        editable_files().map(|(_, file)| file.kind)
    }

    fn listing(self) -> (&'static EditableFormat, &'static FileListing) {
        editable_files()
            .find(|(_, file)| file.kind == self)
            .expect("every kind of file is in the table")
    }

    pub fn format(self) -> Format {
        let (format, _) = self.listing();
        format.format
    }

    pub fn container(self) -> Container {
        let (_, file) = self.listing();
        file.container
    }

    /// The usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        let (_, file) = self.listing();
        file.extensions
    }

    /// Whether it holds other files beside the document.
    pub fn has_entries(self) -> bool {
        self.container() != Container::Plain
    }

    /// How the document is split into parts, if this kind of file splits it.
    pub fn parts_layout(self) -> Option<&'static dyn PackageLayout> {
        let (format, file) = self.listing();
        match file.container {
            Container::Plain | Container::ZippedDocument => None,
            Container::ZippedParts | Container::FolderOfParts => format.package_layout,
        }
    }

    /// The name of the entry that holds the nodes, in a new package with this title.
    pub fn main_entry(self, title: &str) -> String {
        match self.parts_layout() {
            Some(layout) => layout.content_entry().to_owned(),
            None => format!("{title}.{}", self.format().plain_kind().extensions()[0]),
        }
    }
}

/// The names of the files that mark a folder as a package: one for each format with packages.
pub fn content_entries() -> impl Iterator<Item = &'static str> {
    editable_formats().filter_map(|format| Some(format.package_layout?.content_entry()))
}

/// What Save as or `convert` can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputFormat {
    Editable(FileKind),
    Export(Export),
}

struct OutputListing {
    format: OutputFormat,
    name: &'static str,
    extensions: &'static [&'static str],
}

fn outputs() -> impl Iterator<Item = OutputListing> {
    let editable = editable_files().map(|(_, file)| OutputListing {
        format: OutputFormat::Editable(file.kind),
        name: file.name,
        extensions: file.extensions,
    });
    let exports = exchange_formats().filter_map(|exchange| {
        let export = exchange.exporter?;
        let format = OutputFormat::Export(export);
        Some(OutputListing { format, name: export.key, extensions: exchange.extensions })
    });
    editable.chain(exports)
}

impl OutputFormat {
    /// The names for `--to`.
    pub fn names() -> impl Iterator<Item = &'static str> {
        outputs().map(|output| output.name)
    }

    /// By its name, or by one of its extensions.
    pub fn named(wanted: &str) -> Option<Self> {
        let wanted = wanted.trim_start_matches('.').to_ascii_lowercase();
        outputs()
            .find(|output| output.name == wanted || output.extensions.contains(&wanted.as_str()))
            .map(|output| output.format)
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        split_known_extension(path).map(|(_, format)| format)
    }

    /// The usual extension.
    pub fn extension(self) -> &'static str {
        outputs().find(|output| output.format == self).map_or("", |output| output.extensions[0])
    }
}

/// `plans.freeplane` for `plans.freeplane.zip`. `None` if the name is not a zipped document's.
pub fn zipped_entry_name(path: &Path) -> Option<String> {
    let OutputFormat::Editable(kind) = OutputFormat::of_path(path)? else { return None };
    (kind.container() == Container::ZippedDocument).then(|| kind.main_entry(&title_of(path)))
}

/// A file's name without its extension: `plans` for `plans.mm` and for `plans.freeplane.zip`.
pub fn title_of(path: &Path) -> String {
    match split_known_extension(path) {
        Some((title, _)) => title,
        None => path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
    }
}

fn split_known_extension(path: &Path) -> Option<(String, OutputFormat)> {
    let name = path.file_name()?.to_string_lossy();
    let lower_case = name.to_ascii_lowercase();
    for output in outputs() {
        for extension in output.extensions {
            let title = lower_case.strip_suffix(extension).and_then(|rest| rest.strip_suffix('.'));
            if let Some(title) = title {
                return Some((name[..title.len()].to_owned(), output.format));
            }
        }
    }
    None
}
