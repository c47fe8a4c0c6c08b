//! What counts as white space, and as a name.

/// XML white space only: a no-break space is content.
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\r' | '\n')
}

/// A name without its namespace prefix.
pub fn local_name(name: &str) -> &str {
    name.rsplit_once(':').map_or(name, |(_, local)| local)
}

pub fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii()
}

pub fn ends_name(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b'/' | b'>')
}

/// Whether a name is free of the punctuation around it. quick-xml does not check names, so in
/// ill-formed markup such as `<br/ >` it returns some of that as part of the name.
pub fn is_plain_name(name: &str) -> bool {
    name.bytes().all(|byte| byte > b' ' && !matches!(byte, b'/' | b'=' | b'"' | b'\''))
}
