//! In a map, a text that starts with `=` is a formula, which foldmap never runs. A `'` before a
//! text guards it from being taken for one, and is not shown.

const GUARD: char = '\'';

pub fn is_formula(text: &str) -> bool {
    text.strip_prefix('=').is_some_and(|rest| !rest.is_empty() && !rest.starts_with(['=', '>']))
}

pub fn without_guard(text: &str) -> &str {
    text.strip_prefix(GUARD).unwrap_or(text)
}

/// Whether a map would show something else for the text.
pub fn needs_guard(text: &str) -> bool {
    is_formula(text) || text.starts_with(GUARD)
}

/// Makes the text one that a map shows as this one is written.
pub fn guard(text: &mut String) {
    if needs_guard(text) {
        text.insert(0, GUARD);
    }
}
