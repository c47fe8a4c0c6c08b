//! Finds the end of an element without reading what is inside it.
//!
//! Rich content is HTML as Word or a browser left it. quick-xml's `read_to_end` fails on its
//! `<![if …]>`, on a bare `<`, and on an end tag in another letter case.

use super::lenient::{after_next, start_tag_end};
use super::syntax::ends_name;
use memchr::memchr;
use std::ops::Range;

/// The end tag of the element `name`, whose content starts at `at`.
pub fn find_end_tag(text: &str, name: &str, mut at: usize) -> Option<Range<usize>> {
    let bytes = text.as_bytes();
    let mut nested = 0usize;
    loop {
        let start = at + memchr(b'<', &bytes[at..])?;
        at = start + 1;
        match &bytes[at..] {
            [b'/', rest @ ..] if starts_with_name(rest, name) => {
                at = after_next(bytes, at, ">")?;
                if nested == 0 {
                    return Some(start..at);
                }
                nested -= 1;
            }
            [b'!', b'-', b'-', ..] => at = after_next(bytes, start + "<!--".len(), "-->")?,
            rest if rest.starts_with(b"![CDATA[") => at = after_next(bytes, at, "]]>")?,
            rest if starts_with_name(rest, name) => {
                at = start_tag_end(bytes, at)?;
                if !bytes[..at].ends_with(b"/>") {
                    nested += 1;
                }
            }
            _ => {}
        }
    }
}

fn starts_with_name(bytes: &[u8], name: &str) -> bool {
    bytes.get(name.len()).is_some_and(|&next| ends_name(next))
        && bytes[..name.len()].eq_ignore_ascii_case(name.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Case {
        about: &'static str,
        content: &'static str,
    }

    #[test]
    fn finds_the_end_tag_after_any_content() {
        for case in [
            Case { about: "unbalanced HTML", content: "<p><b>a</p></i>" },
            Case { about: "a bare < and a lone quote", content: "1 < 2 <p a='>" },
            Case { about: "Word's conditions", content: "<![if a]>b<![endif]>" },
            Case { about: "the same name, nested", content: "<rich a='/>'><rich/></rich>" },
            Case { about: "a longer name", content: "<richer></richer>" },
            Case { about: "quoted end tags", content: "<!-- </rich> --><![CDATA[</rich>]]>" },
        ] {
            let text = format!("{}</RICH ></rich>", case.content);
            let expected = case.content.len()..case.content.len() + "</RICH >".len();
            assert_eq!(find_end_tag(&text, "rich", 0), Some(expected), "{}", case.about);
        }
    }

    #[test]
    fn the_end_tag_of_a_nested_element_is_not_taken() {
        assert_eq!(find_end_tag("<rich></rich>", "rich", 0), None);
    }
}
