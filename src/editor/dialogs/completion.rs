//! What Tab can finish a typed line with.

use std::fs::DirEntry;
use std::path::{MAIN_SEPARATOR_STR, PathBuf, is_separator};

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

/// A typed path, with `~/` as the home folder. Windows copies a path with quotes around it.
pub fn expand_path(typed: &str) -> PathBuf {
    let unquoted = typed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let typed = unquoted.unwrap_or(typed);
    let in_home = typed.strip_prefix('~').and_then(|rest| rest.strip_prefix(is_separator));
    match (in_home, directories::BaseDirs::new()) {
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
            Self::Paths => typed.rfind(is_separator).map_or(0, |slash| slash + 1),
        }
    }
}

/// Sorted, with a separator after each folder's.
fn file_names(folder: &str) -> Vec<String> {
    let Ok(entries) = std::fs::read_dir(expand_path(&format!("{folder}."))) else {
        return Vec::new();
    };
    let name = |entry: DirEntry| {
        let mark = if entry.file_type().ok()?.is_dir() { MAIN_SEPARATOR_STR } else { "" };
        Some(entry.file_name().into_string().ok()? + mark)
    };
    let mut names: Vec<_> = entries.flatten().take(MOST_FILES_READ).filter_map(name).collect();
    names.sort();
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_pair_of_quotes_around_a_path_is_dropped() {
        assert_eq!(expand_path(r#""my plans.mm""#), PathBuf::from("my plans.mm"));
        assert_eq!(expand_path(r#""my" plans.mm"#), PathBuf::from(r#""my" plans.mm"#));
    }
}
