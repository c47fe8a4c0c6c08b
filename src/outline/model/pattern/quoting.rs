//! In number and date patterns, what stands between single quotes is literal, and `''` is a quote.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Quoted(char),
    Bare(char),
}

pub fn symbols(pattern: &str) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    let mut is_quoted = false;
    let mut chars = pattern.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\'' if chars.next_if_eq(&'\'').is_some() => symbols.push(Symbol::Quoted('\'')),
            '\'' => is_quoted = !is_quoted,
            _ if is_quoted => symbols.push(Symbol::Quoted(c)),
            _ => symbols.push(Symbol::Bare(c)),
        }
    }
    symbols
}
