//! `grep`: finds nodes in files and folders, and prints them as lines or as JSON.

use super::arguments::GrepArguments;
use super::input::load;
use super::meter::metered;
use super::output::{Status, print, print_error, print_message, warn_of_damage};
use super::passwords::Passwords;
use crate::formats::{self, OutputFormat};
use crate::outline::{Document, NodeId, Pattern, Query, Scan, address};
use crate::progress::Stage;
use crate::storage::{self, At, Fault};
use crate::text;
use anyhow::Result;
use serde::Serialize;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub fn grep(arguments: &GrepArguments) -> Result<Status> {
    let query = query(arguments)?;
    let passwords = Passwords::read(&arguments.passwords)?;
    let mut printer = MatchPrinter { as_json: arguments.json, count: 0 };
    let mut has_failed = false;
    for named in &arguments.files {
        // A folder with a format's extension is a package, and is opened as one file.
        let is_folder = named.is_dir() && OutputFormat::of_path(named).is_none();
        let mut listing = FolderListing::default();
        if is_folder {
            listing.add_folder(named);
        } else {
            listing.outlines.push(named.clone());
        }
        // These leave the status alone, as scripts search drives that have a `lost+found`.
        for error in listing.failures {
            print_message(&error.to_string());
        }
        for path in listing.outlines {
            let (mut document, file) = match load(&path) {
                Ok(loaded) => loaded,
                // Source code and other XML share these extensions.
                Err(error) if is_folder && matches!(error.fault, Fault::Unknown(_)) => continue,
                Err(error) => {
                    print_error(&error.into());
                    has_failed = true;
                    continue;
                }
            };
            warn_of_damage(&path, &file);
            if let Err(error) = passwords.unlock(&mut document, &path) {
                print_message(&error.to_string());
            }
            let nodes = metered(Stage::Searching, &[], |progress| {
                Scan::new(&document, NodeId::DOCUMENT, query.clone()).finish(&document, progress)
            })?;
            print(|out| printer.write_matches(out, &path, &document, &nodes))?;
        }
    }
    if printer.count == 0 {
        query.check_meaning()?;
    }
    print(|out| printer.write_end(out))?;
    Ok(if has_failed {
        Status::Failed
    } else if printer.count == 0 {
        Status::Noteworthy
    } else {
        Status::Success
    })
}

fn query(arguments: &GrepArguments) -> Result<Query> {
    let query = if arguments.regex {
        Pattern::from_regex(&arguments.pattern)?.into()
    } else {
        Query::parse(&arguments.pattern)?
    };
    Ok(if arguments.ignore_accents { query.ignoring_accents() } else { query })
}

/// The files to search, and the folders that could not be looked into.
#[derive(Default)]
struct FolderListing {
    outlines: Vec<PathBuf>,
    failures: Vec<storage::Error>,
}

impl FolderListing {
    /// Links to folders are passed over.
    fn add_folder(&mut self, folder: &Path) {
        let paths = match visible_children(folder).at(folder) {
            Ok(paths) => paths,
            Err(error) => return self.failures.push(error),
        };
        for path in paths {
            if formats::has_outline_extension(&path) {
                self.outlines.push(path);
            } else if path.is_dir() && !path.is_symlink() {
                self.add_folder(&path);
            }
        }
    }
}

/// In order of name.
fn visible_children(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for child in fs::read_dir(folder)? {
        let child = child?;
        if !child.file_name().to_string_lossy().starts_with('.') {
            paths.push(child.path());
        }
    }
    paths.sort();
    Ok(paths)
}

/// Scripts rely on these keys, so none is ever removed.
#[derive(Serialize)]
struct JsonMatch<'a> {
    file: &'a str,
    node: String,
    id: Option<String>,
    path: String,
    text: String,
}

/// Prints each file's matches as they are found. In JSON they all form one array.
struct MatchPrinter {
    as_json: bool,
    count: usize,
}

impl MatchPrinter {
    fn write_matches(
        &mut self,
        out: &mut dyn Write,
        file: &Path,
        document: &Document,
        nodes: &[NodeId],
    ) -> io::Result<()> {
        let file = file.to_string_lossy();
        let mut positions = address::Positions::default();
        for &node in nodes {
            let position = positions.of(document, node);
            let path = address::path(document, node);
            if self.as_json {
                let content = document.content(node);
                let text = content.text.plain();
                let found =
                    JsonMatch { file: &file, node: position, id: content.brief.id, path, text };
                let json = text::escape_json_controls(serde_json::to_string(&found)?);
                let separator = if self.count == 0 { "[" } else { "," };
                write!(out, "{separator}\n{json}")?;
            } else {
                writeln!(out, "{}:{position}:{path}", text::escape_controls(&file))?;
            }
            self.count += 1;
        }
        Ok(())
    }

    fn write_end(&self, out: &mut dyn Write) -> io::Result<()> {
        if !self.as_json {
            return Ok(());
        }
        writeln!(out, "{}", if self.count == 0 { "[]" } else { "\n]" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_that_cannot_be_listed_is_named() {
        let folder = tempfile::tempdir().unwrap();
        let gone = folder.path().join("gone");
        let mut listing = FolderListing::default();
        listing.add_folder(&gone);
        assert_eq!(listing.failures[0].path, gone);
    }
}
