//! A node's links, and which of them an export may offer as links. The others are written as text.

use crate::outline::{Content, Prose};
use crate::text::rich::{Body, Notation, RunLine};
use std::borrow::Cow;

/// These only lead somewhere, whoever opens them.
pub const SAFE_SCHEMES: [&str; 6] = ["http", "https", "mailto", "ftp", "tel", "file"];
const SCHEMES_OF_CODE: [&str; 5] = ["javascript", "vbscript", "data", "execute", "menuitem"];

/// For a page, which goes to people who do not know what a link would start.
pub fn is_safe_link(link: &str) -> bool {
    scheme(&as_url(link)).is_none_or(|scheme| SAFE_SCHEMES.contains(&scheme.as_str()))
}

/// For a file that goes to the user's other programs, where `zotero:` and the like are wanted.
pub fn runs_code(link: &str) -> bool {
    scheme(link).is_some_and(|scheme| SCHEMES_OF_CODE.contains(&scheme.as_str()))
}

/// A Windows path such as `C:\docs` as a `file:` address. Any other link stays as it is.
pub fn as_url(link: &str) -> Cow<'_, str> {
    match link.as_bytes() {
        [drive, b':', b'/' | b'\\', ..] if drive.is_ascii_alphabetic() => {
            format!("file:///{}", link.replace('\\', "/")).into()
        }
        _ => link.into(),
    }
}

/// The targets of a text's links, but for those that its words spell out.
pub fn hidden_addresses(lines: &[RunLine]) -> Vec<&str> {
    let runs = lines.iter().flat_map(RunLine::runs);
    let targets = runs.filter_map(|run| run.style.link.as_deref().filter(|&link| link != run.text));
    let mut targets: Vec<_> = targets.collect();
    targets.dedup();
    targets
}

/// The addresses of links within the node's HTML, which its plain words do not show. The
/// node's own link is not among them.
pub fn inline_addresses(content: &Content) -> Vec<String> {
    let mut addresses = Vec::new();
    for prose in Prose::ALL {
        if let Some(body @ Body::Html(_)) = content.prose(prose) {
            let lines = body.run_lines(Notation::Ordinary);
            addresses.extend(hidden_addresses(&lines).into_iter().map(str::to_owned));
        }
    }
    addresses.retain(|address| content.link.as_ref() != Some(address));
    addresses
}

/// In lower case, and without the white space that a browser would ignore.
fn scheme(link: &str) -> Option<String> {
    let (scheme, _) = link.split(['/', '?', '#']).next()?.split_once(':')?;
    Some(scheme.replace(|c: char| c.is_whitespace() || c.is_control(), "").to_ascii_lowercase())
}
