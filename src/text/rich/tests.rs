use super::revise::Revision;
use super::*;

fn revised(html: &str, text: &str) -> Revision {
    revise(html, text, Markers::On, &Spelling::default())
}

#[test]
fn html_projects_to_light_text() {
    for (html, text) in [
        (
            "<html><head><style>p{}</style></head><body><p>\n a  b\n</p><p></p><p>c</p></body></html>",
            "a b\n\nc",
        ),
        ("<html><head><body>one<br>two &nbsp;&eacute; & <b>b</b><b></b>", "one\ntwo  é & **b**"),
        (
            "<h2>T</h2><ol><li>a<ul><li><i>b</i></li></ul><li><p>c</p></ol>",
            "## T\n1. a\n  - *b*\n2. c",
        ),
        (
            "<table><tr><td><p>a</p></td><td>b</td></tr><tr><td></td><td>d</td></tr></table>",
            "a | b\n | d",
        ),
        ("<pre>\n a\n  b</pre><a href='u'>l</a><img src='d/p.png'>", " a\n  b\n[l](u)![p.png]"),
    ] {
        assert_eq!(project(html, Markers::On), text);
    }
}

#[test]
fn an_edit_changes_only_what_was_typed() {
    for (html, text, expected) in [
        (
            "<p>\n <font color='red'>tpyo</font> <b>x</b>\n</p>",
            "typo **x**",
            "<p>\n <font color='red'>typo</font> <b>x</b>\n</p>",
        ),
        ("<p>2 * 3 * <i>4</i></p>", "2 * 3 * *4* <5", "<p>2 * 3 * <i>4</i> &lt;5</p>"),
        ("<p>a <strong>b</strong></p>", "a b", "<p>a b</p>"),
        ("<p>a <b>b</b></p>", "a **c** **b**", "<p>a <b>c</b> <b>b</b></p>"),
        ("<p>a <span>b</span></p>", "*a b*", "<p><i>a </i><span><i>b</i></span></p>"),
        ("<p><a href='u' rel='x'>l</a></p>", "[l](v)", "<p><a href='v' rel='x'>l</a></p>"),
        ("<p><u>a</u></p><p>b</p><p>c</p>", "__a__\nc", "<p><u>a</u></p><p>c</p>"),
        (
            "<ul><li>a</li></ul>",
            "- a\n- b\n  - c\nd",
            "<ul><li>a</li><li>b</li><ul><li>c</li></ul></ul><p>d</p>",
        ),
        ("<p id='x'/><p>b</p>", "a\nb", "<p id='x'>a</p><p>b</p>"),
        ("<p id='x'>a</p>", "# a", "<h1 id='x'>a</h1>"),
        (
            "<p><font size='2'>first second</font></p>",
            "first\nsecond",
            "<p><font size='2'>first<br/>second</font></p>",
        ),
        ("<b>a</b><br>b<br>c", "**a**\nb", "<b>a</b><br>b"),
        (
            "<table><tr><td>a</td><td>b</td></tr></table>",
            "a | b!\nc | d",
            "<table><tr><td>a</td><td>b!</td></tr><tr><td>c</td><td>d</td></tr></table>",
        ),
        ("<p><i>a</i></p>", "*a* \\*b\\*", "<p><i>a</i> *b*</p>"),
    ] {
        let revision = revised(html, text);
        assert_eq!((revision.html.as_str(), revision.losses.len()), (expected, 0), "{text}");
    }
}

#[test]
fn a_loss_is_named() {
    assert_eq!(revised("<p>a<img src='p.png'></p>", "a").losses, ["the image p.png"]);
    let moved = revised("<p><font color='red'>rose</font></p><p>b</p><p>c</p>", "b\nc\nrose");
    assert_eq!(moved.losses, ["the colour or font of moved text (\"rose\")"]);
}

#[test]
fn random_edits_come_back_as_typed() {
    let pages = [
        plain_to_html("one two\n\n  three\tfour ", &Spelling::default()),
        "<html><body><p>\n <font color='red'>one <span>two</span></font>\n</p>\n<p>three<br/>four</p></body></html>".into(),
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for html in pages.iter().cycle().take(2000) {
        let mut text: Vec<_> = project(html, Markers::Off).chars().collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..=text.len());
            let typed =
                rng.choice(["", " ", "  ", "*x*", "\n", "# <é&", "\ny"]).unwrap_or_default();
            text.splice(at..text.len().min(at + rng.usize(..4)), typed.chars());
        }
        let text = format!("{}.", String::from_iter(text));
        let revision = revise(html, &text, Markers::Off, &Spelling::default());
        assert_eq!(project(&revision.html, Markers::Off), text, "{}", revision.html);
    }
}

#[test]
fn absurd_nesting_is_read_flat() {
    let body = Body::Html("<div><b>".repeat(100_000) + "deep");
    assert_eq!(body.plain(), "deep");
    assert!(body.nests_absurdly());
}
