//! What Tab can finish a typed line with.

use std::fs::DirEntry;
use std::path::PathBuf;

const MOST_OFFERED: usize = 50;
const MOST_FILES_READ: usize = 5000;

pub enum Completer {
    None,
    Words(Vec<String>),
    /// For the last of several words with commas between.
    List(Vec<String>),
    Paths,
}

pub struct Completion<'a> {
    /// The part of the typed text that stays.
    pub kept: &'a str,
    /// What could follow it.
    pub endings: Vec<String>,
}

/// A typed path, with `~/` as the home folder.
pub fn expand_path(typed: &str) -> PathBuf {
    match (typed.strip_prefix("~/"), directories::BaseDirs::new()) {
        (Some(rest), Some(folders)) => folders.home_dir().join(rest),
        _ => typed.into(),
    }
}

impl Completer {
    pub fn complete<'a>(&self, typed: &'a str) -> Completion<'a> {
        let (kept, start) = typed.split_at(self.start_of_last_word(typed));
        let lower_start = start.to_lowercase();
        let fits = |word: &&String| *word != start && word.to_lowercase().starts_with(&lower_start);
        let offer = |words: &[String], is_wanted: &dyn Fn(&&String) -> bool| {
            words.iter().filter(fits).filter(is_wanted).take(MOST_OFFERED).cloned().collect()
        };
        let endings = match self {
            Self::None => Vec::new(),
            Self::Words(words) => offer(words, &|_| true),
            Self::List(words) => {
                offer(words, &|word| kept.split(',').all(|taken| taken.trim() != *word))
            }
            Self::Paths if typed.is_empty() => Vec::new(),
            Self::Paths => {
                offer(&file_names(kept), &|name| !name.starts_with('.') || !start.is_empty())
            }
        };
        Completion { kept, endings }
    }

    fn start_of_last_word(&self, typed: &str) -> usize {
        match self {
            Self::None | Self::Words(_) => 0,
            Self::List(_) => {
                let last = typed.rsplit(',').next().unwrap_or_default();
                typed.len() - last.trim_start().len()
            }
            Self::Paths => typed.rfind('/').map_or(0, |slash| slash + 1),
        }
    }
}

/// Sorted, with a slash after each folder's.
fn file_names(folder: &str) -> Vec<String> {
    let Ok(entries) = std::fs::read_dir(expand_path(&format!("{folder}."))) else {
        return Vec::new();
    };
    let name = |entry: DirEntry| {
        let mark = if entry.file_type().ok()?.is_dir() { "/" } else { "" };
        Some(entry.file_name().into_string().ok()? + mark)
    };
    let mut names: Vec<_> = entries.flatten().take(MOST_FILES_READ).filter_map(name).collect();
    names.sort();
    names
}
