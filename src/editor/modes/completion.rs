//! What Tab can finish a typed line with.

use std::path::PathBuf;

const MOST: usize = 50;

pub enum Completer {
    None,
    Words(Vec<String>),
    /// For the last of several words with commas between.
    List(Vec<String>),
    Paths,
}

/// A typed path, with `~/` as the home folder.
pub fn expand_path(typed: &str) -> PathBuf {
    let in_home = typed
        .strip_prefix("~/")
        .and_then(|rest| Some(directories::BaseDirs::new()?.home_dir().join(rest)));
    in_home.unwrap_or_else(|| typed.into())
}

impl Completer {
    /// The part of `typed` that stays, and what could follow it.
    pub fn complete<'a>(&self, typed: &'a str) -> (&'a str, Vec<String>) {
        let (kept, start) = typed.split_at(match self {
            Self::None | Self::Words(_) => 0,
            Self::List(_) => {
                typed.len() - typed.rsplit(',').next().unwrap_or_default().trim_start().len()
            }
            Self::Paths => typed.rfind('/').map_or(0, |slash| slash + 1),
        });
        let lower = start.to_lowercase();
        let fits = |word: &String| word != start && word.to_lowercase().starts_with(&lower);
        let found = match self {
            Self::None => Vec::new(),
            Self::Words(words) => {
                words.iter().filter(|word| fits(word)).take(MOST).cloned().collect()
            }
            Self::List(words) => {
                let is_new = |word: &String| kept.split(',').all(|taken| taken.trim() != word);
                words.iter().filter(|word| fits(word) && is_new(word)).take(MOST).cloned().collect()
            }
            Self::Paths if typed.is_empty() => Vec::new(),
            Self::Paths => {
                let entries = std::fs::read_dir(expand_path(&format!("{kept}.")))
                    .into_iter()
                    .flatten()
                    .flatten()
                    .take(5000);
                let name = |entry: std::fs::DirEntry| {
                    Some(
                        entry.file_name().into_string().ok()?
                            + if entry.file_type().ok()?.is_dir() { "/" } else { "" },
                    )
                };
                let mut names: Vec<_> = entries
                    .filter_map(name)
                    .filter(|name| fits(name) && (!name.starts_with('.') || !start.is_empty()))
                    .collect();
                names.sort();
                names.truncate(MOST);
                names
            }
        };
        (kept, found)
    }
}
