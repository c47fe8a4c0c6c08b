//! That no export loses anything without a word, and how each writes what it has.

use super::{Export, Selection};
use crate::formats::{self, Format, exports};
use crate::outline::{
    Attribute, Branch, Connector, Content, Document, Entries, Field, NodeId, Prose, Report,
};
use crate::progress::Progress;
use crate::testing::check;
use crate::text::rich::{Body, Notation};
use crate::xml::Codec;
use proptest::prelude::*;

/// A day in this year is the word for a reminder, in any spelling and any zone.
const REMINDER_YEAR: &str = "2286";
const REMINDER_TIME: i64 = 9_990_000_000_000;

/// A word, and the nouns under which a report may count it if it is lost.
#[derive(Debug)]
struct TracedWord {
    word: String,
    noun: &'static str,
    /// That of the field that it is in: a link in a note goes with the note.
    field_noun: &'static str,
}

#[derive(Clone, Copy, Debug)]
enum ProseForm {
    Plain,
    Html,
    Markdown,
}

#[derive(Clone, Debug)]
struct NodePlan {
    depth: usize,
    is_folded: bool,
    fields: Vec<Field>,
    form: ProseForm,
    /// What stands around each word, to trip a writer.
    noise: String,
}

/// Builds a map in which every field has words of its own, to look for in an export.
#[derive(Default)]
struct SampleMap {
    words: Vec<TracedWord>,
    /// Of the field that is being filled.
    field_noun: &'static str,
}

impl SampleMap {
    fn word(&mut self, noun: &'static str) -> String {
        let word = format!("w{}z", self.words.len());
        self.words.push(TracedWord { word: word.clone(), noun, field_noun: self.field_noun });
        word
    }

    fn prose(
        &mut self,
        field: Field,
        prose: Prose,
        plan: &NodePlan,
        content: &mut Content,
    ) -> Body {
        let word = self.word(field.item_name());
        let noise = &plan.noise;
        match plan.form {
            ProseForm::Plain => Body::Plain(format!("{noise} {word} {noise}")),
            ProseForm::Html => Body::from_html(&format!(
                "<ul><li><b>{word}</b> <a href='app://{}'>a</a></ul><img src='{}.png'>",
                self.word(Field::Link.item_name()),
                self.word(Field::Image.item_name())
            )),
            ProseForm::Markdown => {
                content.look.notations[prose as usize] = Some(Notation::Markdown);
                Body::Plain(format!("*{word}* [a](app://{})", self.word(Field::Link.item_name())))
            }
        }
    }

    /// There is no `_` arm, so a new field must be filled too.
    fn fill(&mut self, field: Field, plan: &NodePlan, content: &mut Content) {
        let noun = field.item_name();
        self.field_noun = noun;
        let noise = &plan.noise;
        match field {
            Field::Text => content.text = self.prose(field, Prose::Text, plan, content),
            Field::Details => {
                content.details = Some(self.prose(field, Prose::Details, plan, content))
            }
            Field::Note => content.note = Some(self.prose(field, Prose::Note, plan, content)),
            Field::Attributes => {
                let name = format!("{}{noise}", self.word(noun));
                content
                    .attributes
                    .push(Attribute::new(name, format!("{noise}{}", self.word(noun))));
            }
            Field::Icons => content.icons = vec!["checked".into(), self.word(noun)],
            Field::Link => content.link = Some(format!("{noise}{}", self.word(noun))),
            Field::Tags => {
                content.tags = vec![format!("{}{}", self.word(noun), noise.replace('\n', ""))]
            }
            Field::Connectors => {
                let labels = [(); 3].map(|()| self.word(noun));
                content.connectors.push(Connector {
                    target: "root".into(),
                    labels,
                    ..Connector::default()
                });
            }
            Field::Image => content.image = Some(format!("{}.png", self.word(noun))),
            Field::Equation => content.equation = Some(format!("{noise}{}", self.word(noun))),
            Field::Reminder => {
                content.reminder = Some(REMINDER_TIME);
                self.words.push(TracedWord {
                    word: REMINDER_YEAR.to_owned(),
                    noun,
                    field_noun: noun,
                });
            }
        }
    }

    fn build(&mut self, plans: &[NodePlan]) -> Document {
        let mut root = Content::titled("root");
        root.brief.id = Some("root".into());
        let mut nodes = vec![(0, root)];
        for plan in plans {
            let mut content = Content::default();
            content.brief.folded = Some(plan.is_folded);
            for &field in &plan.fields {
                self.fill(field, plan, &mut content);
            }
            nodes.push((plan.depth, content));
        }
        formats::from_branches(Format::Freeplane, Branch::nest(nodes), "", &mut Report::default())
            .unwrap()
    }

    /// The first word that is neither in the output nor accounted for.
    fn silent_loss(&self, output: &str, report: &Report) -> Option<&TracedWord> {
        let output = output.replace(&REMINDER_TIME.to_string(), REMINDER_YEAR);
        let lines = report.lines();
        let left_out = lines.iter().find(|line| line.ends_with(Report::LEFT_OUT));
        let is_counted = |noun: &str| left_out.is_some_and(|line| line.contains(noun));
        self.words.iter().find(|TracedWord { word, noun, field_noun }| {
            !output.contains(word)
                && ![*noun, *field_noun, "folded node"].into_iter().any(is_counted)
        })
    }
}

fn any_node() -> impl Strategy<Value = NodePlan> {
    let fields = prop::sample::subsequence(Field::ALL, 0..=Field::ALL.len());
    let form = prop::sample::select(&[ProseForm::Plain, ProseForm::Html, ProseForm::Markdown][..]);
    let noise = "([-=<>&\"'*`#|:,\\[\\]\n ]|javascript:|<!--){0,4}";
    (1..4usize, prop::bool::weighted(0.1), fields, form, noise).prop_map(
        |(depth, is_folded, fields, form, noise)| NodePlan {
            depth,
            is_folded,
            fields,
            form,
            noise,
        },
    )
}

#[test]
fn every_word_is_in_every_target_or_its_kind_is_in_the_report() {
    check(120, prop::collection::vec(any_node(), 1..4), |plans| {
        let mut sample = SampleMap::default();
        let document = sample.build(&plans);
        for export in exports() {
            let mut report = Report::default();
            let selection = Selection::of(&document, NodeId::DOCUMENT);
            let output =
                String::from_utf8(export.to_bytes(&selection, &mut report).unwrap()).unwrap();
            let loss = sample.silent_loss(&output, &report);
            prop_assert!(loss.is_none(), "{export:?} lost {loss:?}: {output}");
        }
        for format in [Format::ErgoNotes, Format::Proposal] {
            let mut report = Report::default();
            let converted = formats::convert(&document, format, "", &mut report).unwrap();
            let loss = sample.silent_loss(converted.source(), &report);
            prop_assert!(loss.is_none(), "{format:?} lost {loss:?}: {}", converted.source());
        }
        Ok(())
    });
}

/// A map whose root is `R`, with these nodes under it.
fn map(nodes: &str) -> Document {
    let text = format!("<map><node TEXT='R' ID='ID_1'>{nodes}</node></map>");
    Format::Freeplane
        .parse(text, Codec::UTF_8, Entries::default(), &Progress::default())
        .unwrap()
        .document
}

struct Case {
    about: &'static str,
    nodes: &'static str,
    export: Export,
    /// Each is somewhere in the output.
    written: &'static [&'static str],
    reported: &'static str,
}

const SUMMARY_WITH_DETAILS: &str = "<node TEXT='a'/><node><hook NAME='SummaryNode'/>\
    <richcontent TYPE='DETAILS'><text>why</text></richcontent><node TEXT='sum'/></node>";

const DESCRIBED: &str = "<node TEXT='a'><richcontent TYPE='NOTE'><html><body>\
    <a href='b' title='tip'>c</a><img src='d.png' alt='cat'/></body></html></richcontent></node>";

const LIST_AND_FRAME: &str = "<node TEXT='a'><richcontent TYPE='NOTE'><html><head><style>p {}</style></head>\
    <body><ol start='5'><li>b</li></ol><iframe src='c'></iframe></body></html></richcontent></node>";

const CASES: &[Case] = &[
    Case {
        about: "only what would be markup is escaped",
        nodes: "<node TEXT='snake_case [[Page]] 2 * 3'/><node TEXT='*a*'/><node TEXT='[x] b #c'/>",
        export: Export::MARKDOWN,
        written: &["- snake_case [[Page]] 2 * 3\n- \\*a\\*\n- \\[x\\] b \\#c\n"],
        reported: "",
    },
    Case {
        about: "a fence that is never closed ends with its note",
        nodes: "<node TEXT='a'><richcontent TYPE='NOTE' CONTENT-TYPE='plain/markdown'>\
            <text>```sh\nif a:\n    b</text></richcontent></node>",
        export: Export::MARKDOWN,
        written: &["- a\n\n  ```sh\n  if a:\n      b\n  ```\n"],
        reported: "",
    },
    Case {
        about: "HTML becomes Markdown",
        nodes: "<node TEXT='a'><richcontent TYPE='NOTE'><html><body><p><b>b </b><a href='x(1)'>c</a></p>\
            <table><tr><td>d</td><td>e|f</td></tr></table><pre> g</pre></body></html></richcontent></node>",
        export: Export::MARKDOWN,
        written: &[
            "  **b** [c](x\\(1\\))\n",
            "  | d | e\\|f |\n  | --- | --- |\n",
            "  ```\n   g\n  ```\n",
        ],
        reported: "",
    },
    Case {
        about: "a link to a node has an anchor to land on",
        nodes: "<node TEXT='a' LINK='#ID_1' TAGS='t'><hook NAME='ExternalObject' URI='p.png'/>\
            <arrowlink DESTINATION='ID_1' MIDDLE_LABEL='needs'/></node>",
        export: Export::MARKDOWN,
        written: &[
            "# R <a id=\"ID_1\"></a>\n",
            "- [a](#ID_1) ![](p.png) #t\n",
            "→ [R](#ID_1) (needs)",
        ],
        reported: "",
    },
    Case {
        about: "a link by path leads to an anchor",
        nodes: "<node TEXT='a' LINK='#at(~b)'/><node TEXT='b' ALIAS='b' ID='ID_2'/>",
        export: Export::MARKDOWN,
        written: &["- [a](#ID_2)\n- b <a id=\"ID_2\"></a>\n"],
        reported: "1 other field was left out",
    },
    Case {
        about: "a page keeps what links and pictures say of themselves",
        nodes: DESCRIBED,
        export: Export::HTML,
        written: &["title=\"tip\"", "<small>cat</small>"],
        reported: "1 image was not at hand, and only named",
    },
    Case {
        about: "elsewhere that is counted",
        nodes: DESCRIBED,
        export: Export::MARKDOWN,
        written: &["[c](b)![](d.png)"],
        reported: "2 link or image descriptions were left out",
    },
    Case {
        about: "a page keeps the first number of a list, and counts a frame",
        nodes: LIST_AND_FRAME,
        export: Export::HTML,
        written: &["<ol start=\"5\">"],
        reported: "1 script or embedded object was left out",
    },
    Case {
        about: "elsewhere the list starts from 1, which is counted",
        nodes: LIST_AND_FRAME,
        export: Export::MARKDOWN,
        written: &["1. b"],
        reported: "1 list was renumbered; 1 script or embedded object was left out",
    },
    Case {
        about: "an XML attribute that no field has is counted",
        nodes: "<node TEXT='a' script1='b' HGAP_QUANTITY='2 pt'/>",
        export: Export::JSON,
        written: &["\"a\""],
        reported: "1 foreign XML part was left out",
    },
    Case {
        about: "a summary node's own details are written",
        nodes: SUMMARY_WITH_DETAILS,
        export: Export::TEXT,
        written: &["  -\n    | details: why\n    sum\n"],
        reported: "1 summary node was made plain",
    },
    Case {
        about: "a cell that could be a formula stays text, and a number stays a number",
        nodes: "<node TEXT='=1+1'><attribute NAME='@a' VALUE='-2.5'/><attribute NAME='note' VALUE=' +x'/>\
            <icon BUILTIN='checked'/></node><node TEXT='- a, &quot;b&quot;' TAGS='t&#xa;u'/>",
        export: Export::CSV,
        written: &[
            "\u{FEFF}path,text,note,tick,tags,",
            ",'@a,note (attribute)\r\n",
            "/R/=1+1,'=1+1,,TRUE,",
            ",-2.5,' +x\r\n",
            ",\"'- a, \"\"b\"\"\",,,\"t, u\",",
        ],
        reported: "",
    },
    Case {
        about: "a page has the map's colours and numbers, and shows a link that it does not follow",
        nodes: "<node TEXT='a' NUMBERED='true' COLOR='#cc0000' BACKGROUND_COLOR='#ffffcc' LINK='app://b'>\
            <hook NAME='ExternalObject' URI='gone.png'/></node>",
        export: Export::HTML,
        written: &[
            "color:#cc0000;background-color:#ffffcc",
            "\"number\">1<",
            "<small>app://b</small>",
        ],
        reported: "1 image was not at hand, and only named",
    },
    Case {
        about: "a drawing has colours, a sign of a note and connectors, and counts what is folded",
        nodes: "<node TEXT='a' FOLDED='true' BACKGROUND_COLOR='#ffffcc'><edge COLOR='#00aa00'/>\
            <richcontent TYPE='NOTE'><text>n</text></richcontent>\
            <arrowlink DESTINATION='ID_1' MIDDLE_LABEL='needs'/><node TEXT='b'/></node>",
        export: Export::SVG,
        written: &[
            "fill=\"#ffffcc\"",
            "stroke=\"#00aa00\"",
            "<title>n</title>",
            "class=\"note\"",
            ">needs<",
        ],
        reported: "1 folded node was left out",
    },
    Case {
        about: "folds are written in both ways that outliners read",
        nodes: "<node TEXT='a' FOLDED='true'><node TEXT='b'/></node><node TEXT='c'><node TEXT='d'/></node>",
        export: Export::OPML,
        written: &["<expansionState>1,3<", "text=\"a\" collapsed=\"true\""],
        reported: "",
    },
    Case {
        about: "h-m-m has only texts",
        nodes: "<node TEXT='- a' LINK='b' TAGS='c&#xa;d'/>",
        export: Export::HMM,
        written: &["R\n\t- a\n"],
        reported: "1 link and 2 tags were left out",
    },
];

#[test]
fn each_export_writes_what_it_can_and_counts_the_rest() {
    for Case { about, nodes, export, written, reported } in CASES {
        let document = map(nodes);
        let mut report = Report::default();
        let bytes =
            export.to_bytes(&Selection::of(&document, NodeId::DOCUMENT), &mut report).unwrap();
        let output = String::from_utf8(bytes).unwrap();
        for part in *written {
            assert!(output.contains(part), "{about}: no {part:?} in\n{output}");
        }
        assert_eq!(report.lines().join("; "), *reported, "{about}");
    }
}
