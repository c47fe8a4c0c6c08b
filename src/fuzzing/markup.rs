//! Shows any HTML as light text, and carries any other text back into it.

use crate::text::rich::{self, Body, Markers, Notation};
use crate::xml::{Spelling, is_illegal, strip_reserved};

/// A NUL divides `input` into the HTML and the text that is typed.
pub fn markup(input: &[u8]) {
    let input = String::from_utf8_lossy(input);
    let input = strip_reserved(&input);
    let (html, typed) = input.split_once('\0').unwrap_or((&input, ""));
    // No field of the editor takes these.
    let typed = typed.replace(|c| is_illegal(c) || c == '\r', "");
    let spelling = Spelling::default();
    let is_well_formed = |html: &str| rich::check_html(html, &[]).is_ok();

    for markers in [Markers::On, Markers::Off] {
        let shown = rich::project(html, markers);
        let unchanged = rich::revise(html, &shown, markers, &spelling).html;
        assert_eq!(unchanged, html, "text that was not edited changed the HTML");
        let revised = rich::revise(html, &typed, markers, &spelling).html;
        assert!(is_well_formed(&revised) || !is_well_formed(html), "an edit wrote {revised:?}");
    }
    let written = rich::light_to_html(&typed, &spelling);
    assert!(is_well_formed(&written), "light text became {written:?}");
    Body::Html(html.to_owned()).lines(Notation::Ordinary);
    Body::Plain(typed).lines(Notation::Markdown);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ordinary_edit_passes() {
        markup(b"<p>a <b>b</b></p><ul><li>c</li></ul>\0a **b** *new*\n- c\n- [d](e)");
    }
}
