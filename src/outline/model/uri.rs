//! Makes valid URIs of the paths and addresses that people type. Freeplane deletes an image whose
//! address is not one, and opens the wrong file for such a link.
//!
//! What is valid already stays as it is, so the result can be put through again. Letters beyond
//! ASCII stay too, as Java allows them.

use crate::xml::is_illegal;
use percent_encoding::{percent_decode_str, percent_encode_byte};

/// Punctuation that may stand anywhere after the scheme.
const ALLOWED: &str = "-._~!$&'()*+,;=:@/";

/// A node's link, which may end in a fragment such as `#ID_12`.
pub fn link(typed: &str) -> String {
    let typed = typed.trim();
    let (target, fragment) = match typed.split_once('#') {
        Some((target, fragment)) if has_scheme(target) || is_fragment(target, fragment) => {
            (target, Some(fragment))
        }
        _ => (typed, None),
    };
    let mut uri = if has_scheme(target) { web_address(target) } else { path(target) };
    if let Some(fragment) = fragment {
        uri.push('#');
        uri += &escape(fragment, "?", Percent::StartsEscapes);
    }
    uri
}

/// The address of a picture. In a path, `#` is always part of a name.
pub fn image(typed: &str) -> String {
    let typed = typed.trim();
    if has_scheme(typed) && !typed.starts_with("file:") {
        return link(typed);
    }
    if has_scheme(typed) { web_address(typed) } else { path(typed) }
}

/// Whether a place in a text is within the ID of a link such as `#ID_12` or `plans.mm#ID_12`.
pub fn is_within_node_id(text: &str, at: usize) -> bool {
    let is_in_id = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let before_id = text[..at].trim_end_matches(is_in_id);
    let id_onwards = &text[before_id.len()..];
    before_id.ends_with('#')
        && text[at..].starts_with(is_in_id)
        && ["ID_", "Freemind_Link_"].iter().any(|prefix| id_onwards.starts_with(prefix))
}

/// Whether a text is meant as an address, and is not just words.
pub fn is_address(text: &str) -> bool {
    let text = text.trim();
    let is_one_word = !text.contains(char::is_whitespace);
    has_scheme(text) || has_extension(text) || (is_one_word && text.contains(['/', '#']))
}

/// A drive letter is no scheme, and nor is the first word of `Note: buy milk`.
fn has_scheme(text: &str) -> bool {
    let Some((scheme, rest)) = text.split_once(':') else { return false };
    scheme.len() > 1
        && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
        && rest.starts_with(|c: char| !c.is_whitespace())
}

fn has_extension(path: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, extension)| {
        extension.contains(|c: char| c.is_ascii_alphabetic())
            && extension.chars().all(|c| c.is_ascii_alphanumeric())
    })
}

/// `plans.mm#ID_12` and `README#install` have a fragment, and `C# notes.txt` has none.
fn is_fragment(path: &str, fragment: &str) -> bool {
    let is_one_word = !fragment.is_empty() && !fragment.contains([' ', '.', '/', '\\']);
    path.is_empty() || has_extension(path) || is_one_word
}

fn web_address(address: &str) -> String {
    let address = if address.starts_with("file:") { &address.replace('\\', "/") } else { address };
    // Only a numeric IPv6 host may have brackets.
    let host_end = match address.split_once("://[") {
        Some((scheme, _)) if !scheme.contains('/') => address.find(']').map_or(0, |end| end + 1),
        _ => 0,
    };
    let (start, rest) = address.split_at(host_end);
    escape(start, "[]", Percent::StartsEscapes) + &escape(rest, "?", Percent::StartsEscapes)
}

fn path(path: &str) -> String {
    let slashed = path.replace('\\', "/");
    let is_escaped = path.match_indices('%').all(|(at, _)| is_escape(&path[at..]))
        && percent_decode_str(path).decode_utf8().is_ok();
    let percent = if is_escaped { Percent::StartsEscapes } else { Percent::IsLiteral };
    let escaped = escape(&slashed, "", percent);
    let has_drive = matches!(slashed.as_bytes(), [b'A'..=b'Z' | b'a'..=b'z', b':', b'/', ..]);
    if has_drive {
        format!("file:/{escaped}")
    } else if path.starts_with(r"\\") {
        format!("file://{escaped}")
    } else {
        // A colon before the first slash would end a scheme.
        let (first, rest) = escaped.split_at(escaped.find('/').unwrap_or(escaped.len()));
        first.replace(':', "%3A") + rest
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Percent {
    StartsEscapes,
    IsLiteral,
}

fn is_escape(text: &str) -> bool {
    matches!(text.as_bytes(), [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit())
}

fn escape(text: &str, also_allowed: &str, percent: Percent) -> String {
    let mut out = String::new();
    for (at, c) in text.char_indices() {
        let is_allowed = match c {
            '%' => percent == Percent::StartsEscapes && is_escape(&text[at..]),
            _ if c.is_ascii() => {
                c.is_ascii_alphanumeric() || ALLOWED.contains(c) || also_allowed.contains(c)
            }
            _ => !c.is_whitespace() && !c.is_control() && !is_illegal(c),
        };
        if is_allowed {
            out.push(c);
        } else {
            out.extend(c.encode_utf8(&mut [0; 4]).bytes().map(percent_encode_byte));
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    struct Case {
        typed: &'static str,
        uri: &'static str,
    }

    #[test]
    fn a_link_becomes_a_valid_uri() {
        for Case { typed, uri } in [
            Case { typed: "C# notes.txt", uri: "C%23%20notes.txt" },
            Case { typed: "C#/intro.txt", uri: "C%23/intro.txt" },
            Case { typed: "C#", uri: "C%23" },
            Case { typed: "my plans.mm#ID_12", uri: "my%20plans.mm#ID_12" },
            Case { typed: "README#install", uri: "README#install" },
            Case { typed: "#ID_12", uri: "#ID_12" },
            Case { typed: "#at(/\"a b\")", uri: "#at(/%22a%20b%22)" },
            Case { typed: "a%20b.pdf", uri: "a%20b.pdf" },
            Case { typed: "why?.txt", uri: "why%3F.txt" },
            Case { typed: "Note: 12:30.txt", uri: "Note%3A%2012%3A30.txt" },
            Case { typed: r"..\docs\ä.pdf", uri: "../docs/ä.pdf" },
            Case { typed: r"\\host\share\a b", uri: "file:////host/share/a%20b" },
            Case {
                typed: "https://a.org/x y?q[]=1%&r=%20#a#b",
                uri: "https://a.org/x%20y?q%5B%5D=1%25&r=%20#a%23b",
            },
            Case { typed: "http://[::1]:80/[x]", uri: "http://[::1]:80/%5Bx%5D" },
            Case { typed: "mailto:a@b.org?subject=a b", uri: "mailto:a@b.org?subject=a%20b" },
        ] {
            assert_eq!(link(typed), uri);
        }
    }

    #[test]
    fn the_path_of_an_image_becomes_a_valid_uri() {
        for Case { typed, uri } in [
            Case { typed: "shot[1].png", uri: "shot%5B1%5D.png" },
            Case { typed: "100%.png", uri: "100%25.png" },
            Case { typed: "20%bad.png", uri: "20%25bad.png" },
            Case { typed: r"C:\pics\a.png", uri: "file:/C:/pics/a.png" },
            Case { typed: "a.b#1.png", uri: "a.b%231.png" },
            Case { typed: "file:/a b/#1.png", uri: "file:/a%20b/%231.png" },
            Case { typed: "a\u{A0}b.png", uri: "a%C2%A0b.png" },
            Case { typed: "a\u{FFFF}.png", uri: "a%EF%BF%BF.png" },
        ] {
            assert_eq!(image(typed), uri);
        }
    }

    proptest! {
        #![proptest_config(crate::testing::config(256))]

        #[test]
        fn a_uri_stays_as_it_is(typed in r"(http://|C:|file:)?[ab2é%#?\[\]\\/:. ]{0,10}") {
            prop_assert_eq!(link(&link(&typed)), link(&typed));
            prop_assert_eq!(image(&image(&typed)), image(&typed));
        }
    }
}
