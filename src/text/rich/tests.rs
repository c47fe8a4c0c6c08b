//! HTML to light text, and edits of that text back into the HTML.

use super::revise::Revision;
use super::*;
use crate::xml::Spelling;
use proptest::prelude::*;
use proptest::sample::{Index, select};

struct Projection {
    html: &'static str,
    text: &'static str,
}

struct EditCase {
    html: &'static str,
    typed: &'static str,
    expected: &'static str,
}

fn revised(html: &str, text: &str) -> Revision {
    revise(html, text, Markers::On, &Spelling::default())
}

#[test]
fn html_projects_to_light_text() {
    for Projection { html, text } in [
        Projection {
            html: "<html><head><style>p{}</style></head><body><p>\n a  b\n</p><p></p><p>c</p></body></html>",
            text: "a b\n\nc",
        },
        Projection {
            html: "<html><head><body>one<br>two &nbsp;&eacute; & <b>b</b><b></b>",
            text: "one\ntwo  é & **b**",
        },
        Projection { html: "<section>one</section><article>two</article>", text: "one\ntwo" },
        Projection {
            html: "<h2>T</h2><ol><li>a<ul><li><i>b</i></li></ul><li><p>c</p></ol>",
            text: "## T\n1. a\n  - *b*\n2. c",
        },
        Projection {
            html: "<table><tr><td><p>a</p></td><td>b</td></tr><tr><td></td><td>d</td></tr></table>",
            text: "a | b\n | d",
        },
        Projection {
            html: "<pre>\n a\n  b</pre><a href='u'>l</a><img src='d/p.png'>",
            text: " a\n  b\n[l](u)![p.png]",
        },
    ] {
        assert_eq!(project(html, Markers::On), text);
    }
}

#[test]
fn an_edit_changes_only_what_was_typed() {
    for EditCase { html, typed, expected } in [
        EditCase {
            html: "<p>\n <font color='red'>tpyo</font> <b>x</b>\n</p>",
            typed: "typo **x**",
            expected: "<p>\n <font color='red'>typo</font> <b>x</b>\n</p>",
        },
        EditCase {
            html: "<p>2 * 3 * <i>4</i></p>",
            typed: "2 * 3 * *4* <5",
            expected: "<p>2 * 3 * <i>4</i> &lt;5</p>",
        },
        EditCase { html: "<p>a <strong>b</strong></p>", typed: "a b", expected: "<p>a b</p>" },
        EditCase {
            html: "<p>a <b>b</b></p>",
            typed: "a **c** **b**",
            expected: "<p>a <b>c</b> <b>b</b></p>",
        },
        EditCase {
            html: "<p>a <span>b</span></p>",
            typed: "*a b*",
            expected: "<p><i>a </i><span><i>b</i></span></p>",
        },
        EditCase {
            html: "<p><a href='u' rel='x'>l</a></p>",
            typed: "[l](v)",
            expected: "<p><a href='v' rel='x'>l</a></p>",
        },
        EditCase {
            html: "<p><u>a</u></p><p>b</p><p>c</p>",
            typed: "__a__\nc",
            expected: "<p><u>a</u></p><p>c</p>",
        },
        EditCase {
            html: "<ul><li>a</li></ul>",
            typed: "- a\n- b\n  - c\nd",
            expected: "<ul><li>a</li><li>b<ul><li>c</li></ul></li></ul><p>d</p>",
        },
        EditCase {
            html: "<p id='x'/><p>b</p>",
            typed: "a\nb",
            expected: "<p id='x'>a</p><p>b</p>",
        },
        EditCase { html: "<p id='x'>a</p>", typed: "# a", expected: "<h1 id='x'>a</h1>" },
        EditCase {
            html: "<p><font size='2'>first second</font></p>",
            typed: "first\nsecond",
            expected: "<p><font size='2'>first<br/>second</font></p>",
        },
        EditCase { html: "<b>a</b><br>b<br>c", typed: "**a**\nb", expected: "<b>a</b><br>b" },
        EditCase {
            html: "<table><tr><td>a</td><td>b</td></tr></table>",
            typed: "a | b!\nc | d",
            expected: "<table><tr><td>a</td><td>b!</td></tr><tr><td>c</td><td>d</td></tr></table>",
        },
        EditCase { html: "<p><i>a</i></p>", typed: "*a* \\*b\\*", expected: "<p><i>a</i> *b*</p>" },
        EditCase {
            html: "<font color='red'>cat</font> nap",
            typed: "cats *nap*",
            expected: "<font color='red'>cats</font> <i>nap</i>",
        },
        EditCase {
            html: "<p class='a'>Shop</p><p>soon</p><ul><li>milk</li></ul>",
            typed: "Shop\n- oat milk\n- tea",
            expected: "<p class='a'>Shop</p><ul><li>oat milk</li><li>tea</li></ul>",
        },
    ] {
        let revision = revised(html, typed);
        assert_eq!((revision.html.as_str(), revision.losses.len()), (expected, 0), "{typed}");
    }
}

#[test]
fn without_markers_a_new_word_takes_the_formatting_of_the_one_that_it_replaces() {
    for EditCase { html, typed, expected } in [
        EditCase {
            html: "a <a href='u'>cat</a>",
            typed: "a dog",
            expected: "a <a href='u'>dog</a>",
        },
        EditCase { html: "<b><i>cat</i></b> a", typed: "dog a", expected: "<b><i>dog</i></b> a" },
        EditCase { html: "<b>a </b>cat", typed: "a dog", expected: "<b>a </b>dog" },
        EditCase { html: "<b>cat</b>", typed: "my cat", expected: "my <b>cat</b>" },
    ] {
        assert_eq!(revise(html, typed, Markers::Off, &Spelling::default()).html, expected);
    }
}

#[test]
fn a_loss_is_named() {
    assert_eq!(revised("<p>a<img src='p.png'></p>", "a").losses, ["the image p.png"]);
    let moved = revised("<p><font color='red'>rose</font></p><p>b</p><p>c</p>", "b\nc\nrose");
    assert_eq!(moved.losses, ["the colour or font of moved text (\"rose\")"]);
}

#[test]
fn table_cells_stay_apart_and_the_user_is_told() {
    let table = "<table><tr><td>a</td><td>b</td></tr></table>";
    let joined = revised(table, "ab");
    assert_eq!(joined.html, table);
    assert_eq!(joined.losses, ["part of your edit (table cells cannot be joined)"]);
}

fn any_page() -> impl Strategy<Value = String> {
    select(vec![
        plain_to_html("one two\n\n  three\tfour ", &Spelling::default()),
        "<html><body><p>\n <font color='red'>one <span>two</span></font>\n</p>\n\
         <p>three<br/>four</p></body></html>"
            .into(),
    ])
}

/// Where to edit, how many characters to delete there, and what to type.
fn any_edit() -> impl Strategy<Value = (Index, usize, &'static str)> {
    (any::<Index>(), 0..4usize, select(vec!["", " ", "  ", "*x*", "\n", "# <é&", "\ny"]))
}

proptest! {
    #![proptest_config(crate::testing::config(2000))]

    #[test]
    fn random_edits_come_back_as_typed(
        html in any_page(),
        edits in prop::collection::vec(any_edit(), 1..4),
    ) {
        let mut text: Vec<_> = project(&html, Markers::Off).chars().collect();
        for (place, deleted, typed) in edits {
            let at = place.index(text.len() + 1);
            text.splice(at..text.len().min(at + deleted), typed.chars());
        }
        let text = format!("{}.", String::from_iter(text));
        let revision = revise(&html, &text, Markers::Off, &Spelling::default());
        prop_assert_eq!(project(&revision.html, Markers::Off), text, "{}", revision.html);
    }
}

#[test]
fn absurd_nesting_is_read_flat() {
    let body = Body::Html("<div><b>".repeat(100_000) + "deep");
    assert_eq!(body.plain(), "deep");
    assert!(body.nests_absurdly());
}

fn assert_come_back_as_typed(cases: &[[&str; 2]]) {
    for [html, typed] in cases {
        let revision = revised(html, typed);
        assert_eq!(project(&revision.html, Markers::On), *typed, "{}", revision.html);
    }
}

#[test]
fn a_line_typed_above_bare_text_stays_apart_from_it() {
    assert_come_back_as_typed(&[
        ["<body>milk</body>", "Shop\noat milk"],
        ["<p>tea</p>milk", "tea\nShop\noat milk"],
        ["tea<br/>milk", "teas\n# Shop\noat milk"],
        ["<body><b>milk</b></body>", "Shop\n**milk**"],
    ]);
}

#[test]
fn a_heading_or_item_typed_among_line_breaks_keeps_its_marker() {
    assert_come_back_as_typed(&[
        ["<body>a<br/>b</body>", "- x\na\nb"],
        ["<body>a</body>", "# T\nx\na"],
        ["<body>a</body>", "a\n# T"],
        ["<div>a<br/>b</div>", "a\n# T\nb"],
        ["<div>a<br/>b</div>", "a\nx\n- y\nz\nb"],
        ["<p>a<br/>b</p>", "a\n# T\nb"],
    ]);
}

#[test]
fn only_a_plain_number_starts_an_item() {
    assert_come_back_as_typed(&[["<p>a</p>", "a\n+1. Agreed"]]);
}

#[test]
fn a_paragraph_whose_tags_differ_can_become_a_heading() {
    assert_come_back_as_typed(&[["<é:p>a</p>", "# a"], ["<x:p>a</p>", "# a"]]);
}

#[test]
fn a_written_address_keeps_its_own_brackets() {
    let body = Body::Plain("(http://a.org/Rust_(language)), (http://b.org/c.)".into());
    let links = body.links(Notation::Ordinary);
    let targets: Vec<_> = links.iter().map(|link| link.target.as_str()).collect();
    assert_eq!(targets, ["http://a.org/Rust_(language)", "http://b.org/c"]);
}

#[test]
fn css_is_read_in_any_letter_case() {
    let html = "<span style='FONT-WEIGHT: 900; COLOR: RGB(1,2,3); Font-Style: Italic'>a</span>";
    let lines = Body::Html(html.into()).lines(Notation::Ordinary);
    let style = &lines[0].spans.last().unwrap().style;
    assert!(style.bold && style.italic);
    assert_eq!(style.colour, Some(Rgb(1, 2, 3)));
}
