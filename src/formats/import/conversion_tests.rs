//! From an import to an export: words that look like markup stay, or their loss is counted.

use super::{Import, ImportSource};
use crate::formats::export::{Export, Selection};
use crate::formats::{self, Format};
use crate::outline::{NodeId, PackageEntry};
use crate::text::rich::{Body, Notation};

struct Converted {
    output: String,
    losses: String,
}

fn convert(source: &str, import: Import, export: Export) -> Converted {
    let imported = import.read(source).unwrap();
    let mut report = imported.report;
    let document =
        formats::from_branches(Format::Freeplane, imported.branches, "T", &mut report).unwrap();
    let selection =
        Selection { format: import.key(), ..Selection::of(&document, NodeId::DOCUMENT) };
    let output = String::from_utf8(export.to_bytes(&selection, &mut report).unwrap()).unwrap();
    Converted { output, losses: report.losses().join("; ") }
}

struct Case {
    source: &'static str,
    import: Import,
    export: Export,
    /// Each is somewhere in the output.
    written: &'static [&'static str],
    losses: &'static str,
}

const CASES: &[Case] = &[
    Case {
        source: "- Vec<String> is **x**\n\n  put <name> in <title>, <kbd>k</kbd>\n",
        import: Import::MARKDOWN,
        export: Export::HTML,
        written: &["Vec&lt;String&gt; is", "put &lt;name&gt; in &lt;title&gt;, <kbd>k</kbd>"],
        losses: "",
    },
    Case {
        source: "# T\n\na <!-- b --> `<!-- c -->`\n\n<script>d()</script>\n\n\
            <iframe src='e'></iframe>\n\n<style>p {}</style>\n",
        import: Import::MARKDOWN,
        export: Export::HTML,
        written: &["<code>&lt;!-- c --&gt;</code>"],
        losses: "1 HTML comment, 2 script or embedded objects and 1 style sheet were left out",
    },
    Case {
        source: "<opml><outline text='close with &lt;/div&gt; always'/>\
            <outline text='&lt;i&gt;no&lt;/i&gt; &lt;b&gt; or &lt;/p&gt; here'/></opml>",
        import: Import::OPML,
        export: Export::HMM,
        written: &["close with </div> always", "no <b> or </p> here"],
        losses: "1 formatted text was made plain",
    },
    Case {
        source: "<opml><outline text='due &lt;time startYear=\"2024\"&gt;Fri&lt;/time&gt;'/></opml>",
        import: Import::OPML,
        export: Export::HTML,
        written: &["Fri"],
        losses: "1 date was made plain",
    },
    Case {
        source: "+++\nzip = '007'\ncount = 7\ncodes = ['1', 2]\n+++\n# T\n",
        import: Import::MARKDOWN,
        export: Export::MARKDOWN,
        written: &["---\nzip: \"007\"\ncount: 7\ncodes: [\"1\", 2]\n---"],
        losses: "",
    },
    Case {
        source: "+++\nscale = 1.0\n+++\n# T\n",
        import: Import::MARKDOWN,
        export: Export::MARKDOWN,
        written: &["scale: 1.0\n"],
        losses: "",
    },
    Case {
        source: "---\n# first\na: 1 # second\nb: \"no #comment\"\nc: #third\n---\n# T\n",
        import: Import::MARKDOWN,
        export: Export::MARKDOWN,
        written: &["a: 1\nb: \"no #comment\"\n"],
        losses: "3 front matter comments were left out",
    },
    Case {
        source: "# T\n\n5. five\n6. six\n   1. a\n   1. b\n",
        import: Import::MARKDOWN,
        export: Export::MARKDOWN,
        written: &["1. five\n2. six\n   1. a\n   2. b\n"],
        losses: "2 list items were renumbered",
    },
    Case {
        source: "# T\n\n- claim[^2] `[^2]` [^a-z]\n\n[^2]: proof\n",
        import: Import::MARKDOWN,
        export: Export::HTML,
        written: &[
            "claim<sup><a href=\"#",
            "\">2</a></sup> <code>[^2]</code> [^a-z]",
            "<sup>2</sup>",
        ],
        losses: "",
    },
];

#[test]
fn words_stay_or_are_counted() {
    for Case { source, import, export, written, losses } in CASES {
        let converted = convert(source, *import, *export);
        for part in *written {
            assert!(converted.output.contains(part), "no {part:?} in\n{}", converted.output);
        }
        assert_eq!(converted.losses, *losses, "{source}");
    }
}

#[test]
fn strings_logbooks_and_formulas_come_back_as_they_were() {
    for source in [
        "---\na: \"007\"\nb: \"true\"\nc: \"null\"\nd: \"[not, list]\"\ne: \"\"\nf: \"yes\"\n\
         g: 7\nh: true\ni: [j, k]\n---\n\n# T\n\n",
        "# T\n\n- DOING write\n  SCHEDULED: <2024-01-01 Mon .+1d>\n  DEADLINE: <2024-02-01 Thu>\n  \
         :LOGBOOK:\n  CLOCK: [2024-01-01 Mon 10:00]\n  \
         * State \"DONE\" from \"TODO\" [2024-01-02 Tue]\n  :END:\n  - child\n",
        "# T\n\n$$\na\n- b\n$$\n\n",
        "# T\n\n- $$\n  a\n  =\n  b\n  + c\n  $$\n- d\n",
        "# T\n\n```\n$$\n```\n\n- a $$\n- $$ b\n- c $$\n",
    ] {
        let Converted { output, losses } = convert(source, Import::MARKDOWN, Export::MARKDOWN);
        assert_eq!(output, source);
        assert_eq!(losses, "");
    }
}

#[test]
fn the_screen_shows_words_in_angle_brackets() {
    let lines = Body::Plain("**a** Vec<String> <u>b</u>".into()).lines(Notation::Markdown);
    assert_eq!(lines[0].text(), "a Vec<String> b");
}

#[test]
fn a_picture_in_an_xmind_note_is_taken_from_the_archive() {
    let text = r#"[{"rootTopic": {"notes": {"realHTML": {"content": "<img src='xap:resources/n.png'>"}}}}]"#;
    let entries: [PackageEntry; 1] =
        [PackageEntry { name: "resources/n.png".into(), bytes: b"png".to_vec().into() }];
    let source = ImportSource { text, title: "a", entries: &entries };
    let imported = Import::XMIND.read_file(&source).unwrap();
    let note = imported.branches[0].content.note.as_ref().unwrap();
    assert!(note.source().contains("<img src=\"a_files/n.png\"/>"), "{note:?}");
    assert!(imported.report.lines().is_empty());
}
