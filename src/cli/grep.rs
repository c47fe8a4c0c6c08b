//! `grep`.

use super::arguments::Grep;
use super::{Keyring, Outcome, Status, complain, load, metered, note_damage, print, tell};
use crate::outline::{NodeId, Pattern, Query, Scan, address};
use crate::storage::{Fault, Target};
use crate::text;
use serde::Serialize;
use std::path::{Path, PathBuf};

/// Scripts rely on these keys, so none is ever removed.
#[derive(Serialize)]
struct Match<'a> {
    file: &'a str,
    node: String,
    id: Option<String>,
    path: String,
    text: String,
}

/// The maps under a folder, in order. Hidden folders and links to folders are passed over.
fn maps_under(folder: &Path, found: &mut Vec<PathBuf>) {
    let mut paths: Vec<_> = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    for path in paths
        .into_iter()
        .filter(|path| !path.file_name().unwrap_or_default().to_string_lossy().starts_with('.'))
    {
        let is_foreign = path.extension().is_some_and(|extension| {
            ["opml", "xmind", "xml"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        });
        if is_foreign || matches!(Target::of_path(&path), Some(Target::Editable(_))) {
            found.push(path);
        } else if path.is_dir() && !path.is_symlink() {
            maps_under(&path, found);
        }
    }
}

pub fn grep(grep: &Grep) -> Outcome {
    let query = if grep.regex {
        Pattern::new(&grep.pattern, true)?.into()
    } else {
        Query::parse(&grep.pattern)?
    };
    let keyring = Keyring::read(&grep.passwords)?;
    let (mut matches, mut has_failed) = (0, false);
    for named in &grep.files {
        let (is_folder, mut paths) =
            (named.is_dir() && Target::of_path(named).is_none(), Vec::new());
        if is_folder {
            maps_under(named, &mut paths)
        } else {
            paths.push(named.clone())
        }
        for path in paths {
            let (mut document, file) = match load(&path) {
                Ok(loaded) => loaded,
                // Source code and other XML share these extensions.
                Err(error) if is_folder && matches!(error.fault, Fault::Unknown(_)) => continue,
                Err(error) => {
                    has_failed = complain(&error.into()) == Status::Failed;
                    continue;
                }
            };
            note_damage(&path, &file);
            keyring.unlock(&mut document, &path).unwrap_or_else(|error| tell(&error.to_string()));
            let nodes = metered("searching", &[], |progress| {
                Scan::new(&document, NodeId::DOCUMENT, query.clone()).finish(&document, progress)
            })?;
            let (name, mut positions) = (path.to_string_lossy(), address::Positions::default());
            print(|out| {
                nodes.into_iter().try_for_each(|node| {
                    let (position, path) =
                        (positions.of(&document, node), address::path(&document, node));
                    matches += 1;
                    if !grep.json {
                        return writeln!(out, "{}:{position}:{path}", text::harmless(&name));
                    }
                    let content = document.content(node);
                    let json = serde_json::to_string(&Match {
                        file: &name,
                        node: position,
                        id: content.brief.id,
                        path,
                        text: content.text.plain(),
                    })?;
                    write!(
                        out,
                        "{}\n{}",
                        if matches == 1 { "[" } else { "," },
                        text::harmless_json(json)
                    )
                })
            })?;
        }
    }
    if grep.json {
        print(|out| writeln!(out, "{}", if matches == 0 { "[]" } else { "\n]" }))?;
    }
    Ok(if has_failed {
        Status::Failed
    } else if matches == 0 {
        Status::Found
    } else {
        Status::Fine
    })
}
