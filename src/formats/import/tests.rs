//! What each importer makes of its files, and that what is exported reads back.

use super::Import;
use crate::formats::export::{Export, Selection};
use crate::formats::{self, Format};
use crate::outline::{Attribute, Branch, Content, Document, Field, NodeId, Prose, Report};
use crate::testing::check;
use crate::text::rich::{Body, Notation, check_html};
use proptest::prelude::*;

fn map_of(branches: Vec<Branch>) -> Document {
    formats::from_branches(Format::Freeplane, branches, "Outline", &mut Report::default()).unwrap()
}

fn exported(document: &Document, export: Export, format: &str) -> String {
    let selection = Selection { format, ..Selection::of(document, NodeId::DOCUMENT) };
    String::from_utf8(export.to_bytes(&selection, &mut Report::default()).unwrap()).unwrap()
}

/// A line a node, such as `  Tea {tags: shop} {folded}`. HTML is shown as what its body holds.
fn sketch(branches: &[Branch]) -> String {
    let mut lines = Vec::new();
    for (depth, Branch { content, children }) in branches.iter().flat_map(Branch::walk) {
        let mut line = "  ".repeat(depth) + &prose(content, Prose::Text);
        for &field in Field::ALL.iter().filter(|&&field| field != Field::Text) {
            let value = if field == Field::Note {
                prose(content, Prose::Note)
            } else {
                field.display(content)
            };
            if !value.is_empty() {
                line += &format!(" {{{}: {}}}", field.name(), value.replace('\n', "⏎"));
            }
        }
        let flags = [
            ("folded", content.brief.folded == Some(true) && !children.is_empty()),
            ("numbered", content.look.numbered == Some(true)),
            ("cloud", content.look.cloud.is_some()),
            ("marker", content.starts_group),
            ("summary", content.is_summary),
        ];
        line.extend(
            flags.iter().filter(|(_, is_set)| *is_set).map(|(name, _)| format!(" {{{name}}}")),
        );
        lines.push(line);
    }
    lines.join("\n")
}

fn prose(content: &Content, prose: Prose) -> String {
    match content.prose(prose) {
        Some(Body::Html(html)) => {
            assert!(check_html(html, &[]).is_ok(), "{html}");
            html.replace("<html><head></head><body>", "").replace("</body></html>", "")
        }
        Some(Body::Plain(text)) if content.look.notation(prose) == Notation::Markdown => {
            format!("md:{}", text.replace('\n', "⏎"))
        }
        Some(Body::Plain(text)) => text.replace('\n', "⏎"),
        None => String::new(),
    }
}

struct Case {
    about: &'static str,
    import: Import,
    source: &'static str,
    outline: &'static str,
}

const CASES: &[Case] = &[
    Case {
        about: "YAML front matter goes on the one top heading",
        import: Import::MARKDOWN,
        source: "---\ntags:\n  - a\n  - b\nzip: 007\nmap:\n  depth: 2\n---\n# Trip\n## Pack\n",
        outline: "Trip {attributes: zip=007⏎map={depth: 2}} {tags: a, b}\n  Pack",
    },
    Case {
        about: "TOML front matter names the root of a list",
        import: Import::MARKDOWN,
        source: "+++\ntitle = 'Trip'\ntags = ['a']\n+++\n- boots\n",
        outline: "Trip {attributes: title=Trip} {tags: a}\n  boots",
    },
    Case {
        about: "front matter that cannot be read is kept as code",
        import: Import::MARKDOWN,
        source: "---\na: [b\n---\n# T\n",
        outline: "T {note: md:```yaml⏎a: [b⏎```}",
    },
    Case {
        about: "inline markup is HTML where that holds it all",
        import: Import::MARKDOWN,
        source: "- ~~a~~ b\n- [c][1] [d](e)\n- 2*w*h\n- f[^1]\n- [g](h)\n- ![i](j.png)\n\n[1]: k\n",
        outline: "<p><s>a</s> b</p>\n<p><a href=\"k\">c</a> <a href=\"e\">d</a></p> {link: k}\n\
            md:2*w*h\nmd:f[^1]\ng {link: h}\ni {image: j.png}",
    },
    Case {
        about: "prose after a list stays after it",
        import: Import::MARKDOWN,
        source: "# 1. S\n\nintro\n\n1. a\n\nthen\n\n    code\n\n- b\n",
        outline: "1. S {note: intro}\n  a {numbered}\n  then {note: md:```⏎code⏎```}\n  b",
    },
    Case {
        about: "Logseq's tasks, properties, tags, empty blocks and indented children",
        import: Import::MARKDOWN,
        source: "alias:: x\n\n## H\n\t- DONE a #t\n\t  id:: 1\n\t  collapsed:: true\n\t\t- b\n\t\t\t-\n",
        outline: "H {attributes: alias=x}\n  a {attributes: task=DONE⏎id=1} {icons: checked} {tags: t} {folded}\n    b\n      ",
    },
    Case {
        about: "HTML is balanced, and what only looks like it stays",
        import: Import::OPML,
        source: "<opml><outline text='&lt;b&gt;a'/><outline text='b&lt;/b&gt;'/><outline text='1 &amp;lt; 2'/>\
            <outline text='the &lt;b&gt; tag'/><outline text='&lt;u&gt;List&lt;T&gt;&lt;/u&gt; &amp; c'/></opml>",
        outline: "<p><b>a</b></p>\nb\n1 < 2\nthe <b> tag\n<p><u>List&lt;T&gt;</u> &amp; c</p>",
    },
    Case {
        about: "ticks, tags and folds of several outliners",
        import: Import::OPML,
        source: "<opml><head><expansionState>1</expansionState></head><outline text='a' complete='true' checkbox='true'>\
            <outline text='b' _status='unchecked' category='x,y'><outline text='c'/></outline></outline></opml>",
        outline: "a {icons: checked}\n  b {icons: unchecked} {tags: x, y} {folded}\n    c",
    },
    Case {
        about: "raw quotation marks in a feed's description",
        import: Import::OPML,
        source: "<opml><outline text=\"a \"b\" c\" about=\"<a href=\"d\">e</a>\" xmlUrl=\"f\"/><outline text=\"g\"/></opml>",
        outline: "a \"b\" c {attributes: about=<a href=\"d\">e</a>⏎xmlUrl=f} {link: f}\ng",
    },
    Case {
        about: "h-m-m's lines are literal",
        import: Import::HMM,
        source: "R\n\t- [x] 5\n\t\t| b\n",
        outline: "R\n  - [x] 5\n    | b",
    },
    Case {
        about: "what `cat --notes` prints",
        import: Import::TEXT,
        source: "R\n  a\n    | n\n    | k = v\n    | https://x.example\n  \n    b\n",
        outline: "R\n  a {note: n} {attributes: k=v} {link: https://x.example}\n  \n    b",
    },
    Case {
        about: "what is drawn between topics",
        import: Import::XMIND,
        source: r#"[{"title": "S", "relationships": [{"end1Id": "a", "end2Id": "b", "title": "then"}],
            "rootTopic": {"title": "R", "boundaries": [{"range": "(1,1)", "title": "B"}],
            "summaries": [{"range": "(0,1)", "topicId": "s"}], "children": {"summary": [{"id": "s", "title": "both"}],
            "attached": [{"id": "a", "title": "a", "href": "xmind:#b", "markers": [{"markerId": "task-half"}]},
            {"id": "b", "title": "b", "extensions": [{"provider": "org.xmind.ui.mathJax", "content": {"content": "x"}}]}]}}}]"#,
        outline: "R {attributes: sheet=S}\n   {marker}\n  a {icons: 50%} {link: #b} {connectors: b then}\n  \
            b {attributes: boundary=B} {equation: x} {cloud}\n   {summary}\n    both",
    },
    Case {
        about: "the same in XMind 8",
        import: Import::XMIND,
        source: "<xmap-content><sheet id='s'><topic id='r'><title>R</title><children><topics type='attached'>\
            <topic id='a' xlink:href='xmind:#s'><title>a</title><labels><label>l</label></labels><notes><html>\
            <xhtml:p><xhtml:a xlink:href='u'>n</xhtml:a></xhtml:p></html></notes></topic></topics></children>\
            <boundaries><boundary range='(0,0)'/></boundaries></topic><relationships>\
            <relationship end1='a' end2='r'/></relationships></sheet></xmap-content>",
        outline: "R\n  a {note: <p><a href=\"u\">n</a></p>} {link: #r} {tags: l} {connectors: r} {cloud}",
    },
];

#[test]
fn each_importer_carries_what_its_files_have() {
    for Case { about, import, source, outline } in CASES {
        assert_eq!(sketch(&import.read(source).unwrap().branches), *outline, "{about}");
    }
}

#[test]
fn a_quotation_that_cannot_be_mended_is_named_by_its_line() {
    let error =
        Import::OPML.read("<opml>\n<outline text=\"a/>\n<outline/>\n</opml>").err().unwrap();
    assert!(error.to_string().starts_with("line 2, column 1: "), "{error}");
}

#[test]
fn a_second_reminder_stays_an_attribute() {
    let source = "- a\n  reminder:: 1970-01-01T00:00:01Z\n  reminder:: 1970-01-01T00:00:02Z\n";
    let imported = Import::MARKDOWN.read(source).unwrap();
    let content = &imported.branches[0].content;
    assert_eq!(content.reminder, Some(1000));
    assert_eq!(content.attributes, [Attribute::new("reminder", "1970-01-01T00:00:02Z")]);
}

#[test]
fn markdown_comes_back_as_it_was() {
    for source in [
        "---\ntitle: T\nmap: {depth: 2}\ntags:\n  - a\n---\n\n# T\n\n- b\n",
        "# T\n\n- ```sh\n  ls -l\n  ```\n- > quoted\n- TODO tea\n  id:: 1\n  collapsed:: true\n  - green\n- see [[A_b]] #shop\n",
        "# T\n\n| a | b |\n|---|--:|\n| `c` | d |\n\n1. [x] **e** and [f](g)\n\n   note with $x_1$ and #tag\n\n2. h[^1]\n\n[^1]: i\n\n",
        "# T\n\n- ## Head\n- two\n  lines\n- [j](k \"title\") ==l==\n",
    ] {
        let document = map_of(Import::MARKDOWN.read(source).unwrap().branches);
        assert_eq!(exported(&document, Export::MARKDOWN, Import::MARKDOWN.key()), source);
    }
}

#[test]
fn a_pasted_list_is_markdown_unless_that_would_nest_it_otherwise() {
    assert_eq!(Import::guess_text("- **a**\n  - [b](c)\n"), Import::MARKDOWN);
    for text in
        ["a\n  b\n", "- a\n - b\n", "- a\n        - b\n", "• a\n", "- a\nb\n", "-\n  | note\n"]
    {
        assert_eq!(Import::guess_text(text), Import::TEXT, "{text:?}");
    }
}

/// Words that each notation could take for its own marks, with no white space at the ends of lines.
fn tricky_text() -> impl Strategy<Value = String> {
    let word = r"[-*+|\\#>=a]|\[x\]|1\.|a:|link:|a::|#a|\*a\*|<b>|&amp;|`|http://a|\[a\]\(b\)|---";
    let line = prop::collection::vec(proptest::string::string_regex(word).unwrap(), 1..4);
    prop::collection::vec(line.prop_map(|words| words.join(" ")), 1..3)
        .prop_map(|lines| lines.join("\n"))
}

fn any_content() -> impl Strategy<Value = Content> {
    let maybe = || prop::option::of(tricky_text());
    let icons = prop::sample::select(vec![vec![], vec!["checked"], vec!["unchecked", "idea"]]);
    (maybe(), maybe(), maybe(), icons).prop_map(|(text, note, value, icons)| Content {
        note: note.map(Body::Plain),
        attributes: value
            .iter()
            .map(|value| Attribute::new("k", value.replace('\n', " ")))
            .collect(),
        icons: icons.into_iter().map(Into::into).collect(),
        tags: vec!["a".into(), "b, c".into(), "[d]".into()],
        ..Content::titled(text.unwrap_or_default())
    })
}

#[test]
fn text_opml_and_markdown_read_back_as_the_same_outline() {
    check(300, prop::collection::vec((1..4usize, any_content()), 1..4), |nodes| {
        let branches = Branch::nest([(0, Content::titled("R"))].into_iter().chain(nodes));
        let document = map_of(branches.clone());
        for (export, import) in [
            (Export::TEXT, Import::TEXT),
            (Export::OPML, Import::OPML),
            (Export::MARKDOWN, Import::MARKDOWN),
        ] {
            let written = exported(&document, export, "mm");
            let read = import.read(&written).unwrap().branches;
            // Markdown that shows the same words is as good as plain text.
            let read = sketch(&read).replace("md:", "").replace("  ⏎", "⏎");
            prop_assert_eq!(read, sketch(&branches), "{}", written);
        }
        Ok(())
    });
}
