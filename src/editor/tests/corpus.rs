//! Editing every HTML text of the fixtures, and of the maps under `FOLDMAP_CORPUS` if that is set.

use crate::outline::{Prose, prose};
use crate::text::rich::Body;
use crate::xml::{Kind, Tokens};
use std::path::{Path, PathBuf};

fn maps_under(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut maps: Vec<_> =
        paths.flat_map(|path| if path.is_dir() { maps_under(&path) } else { vec![path] }).collect();
    maps.retain(|path| path.extension().is_some_and(|extension| extension == "mm"));
    maps
}

/// Without their ends, as an empty `<p/>` has to be opened to take a word.
fn tags(html: &str) -> impl Iterator<Item = &str> {
    Tokens::new(html)
        .filter(|token| token.kind != Kind::Text)
        .map(|token| html[token.span].trim_end_matches(['/', '>']))
}

#[test]
fn opening_html_changes_nothing_and_appending_keeps_every_tag() {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let folders = [own].into_iter().chain(std::env::var_os("FOLDMAP_CORPUS").map(PathBuf::from));
    let (mut count, mut faults) = (0, Vec::new());
    for path in folders.flat_map(|folder| maps_under(&folder)) {
        let (mut document, _) = crate::storage::load(&path, &Default::default()).unwrap();
        for (node, prose) in document
            .all()
            .flat_map(|node| Prose::ALL.map(|prose| (node, prose)))
            .collect::<Vec<_>>()
        {
            let Some(Body::Html(html)) = document.content(node).prose(prose).cloned() else {
                continue;
            };
            let editable = prose::editable(&document, node, prose);
            let mut input = crate::editor::TextInput::new(&editable.text);
            let is_untouched = !input.is_changed()
                && crate::text::rich::revise(
                    &html,
                    &input.text(),
                    editable.markers,
                    document.spelling(),
                )
                .html
                    == html;
            input.paste(" word");
            let write = |change: &mut crate::outline::Transaction| {
                prose::write(change, node, prose, &input.text(), editable.markers).map(|_| None)
            };
            let after = document
                .preview(write, |document| {
                    document.content(node).prose(prose).cloned().unwrap_or_default()
                })
                .unwrap();
            let mut kept = tags(after.source());
            if !(is_untouched
                && tags(&html).all(|tag| kept.any(|other| other == tag))
                && after.plain().ends_with("word"))
            {
                faults.push(format!(
                    "{}: {:.300}\n{:.300}\n",
                    path.display(),
                    html,
                    after.source()
                ));
            }
            count += 1;
        }
    }
    println!("{} of {count} HTML texts kept", count - faults.len());
    assert!(count > 0 && faults.is_empty(), "{}", faults[..faults.len().min(8)].join("\n"));
}
