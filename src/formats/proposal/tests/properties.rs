//! An edit changes only what was edited, in files that foldmap did not write.
//!
//! A file is made from *pieces* of markup, in any order and in one of several *habits*. Each piece
//! has a hole for one value, among things that `.mm` cannot say. So the file that an edit must give
//! is known to the byte: it is the same pieces with the new value in that hole.

use super::{change, document_text, node, open, saved};
use crate::outline::{Attribute, Connector, Content, Document, Edit, Field, Prose, Side, prose};
use crate::testing::check;
use crate::text::rich::Rgb;
use proptest::prelude::*;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Aspect {
    Text,
    Note,
    Link,
    Side,
    Reminder,
    Icon,
    Attribute,
    Label,
    Image,
    TextColour,
    Bold,
    EdgeColour,
    Cloud,
    Background,
}

struct Piece {
    /// Whose holes it has. A piece with none is there to be left alone.
    aspects: &'static [Aspect],
    /// The ways to write it: attributes of the node, with a space first, or else elements.
    markups: &'static [&'static str],
}

const PIECES: &[Piece] = &[
    Piece {
        aspects: &[Aspect::Text],
        markups: &[
            "<node:content xmlns:xhtml=\"XHTML\"><xhtml:body>{Text}</xhtml:body></node:content>",
            "<node:content plug:id=\"7\"> <body xmlns=\"XHTML\"><p class=\"x\">{Text}</p></body>\
             <plug:cache/></node:content>",
            "<node:content xmlns:h=\"XHTML\"><h:head><h:title/></h:head>\n<h:body xml:lang=\"en\">\
             <!-- c --><h:p><h:b>a &gt; b</h:b> {Text} <plug:mark/><h:br></h:br>c</h:p></h:body>\
             </node:content>",
            "<node:content><html xmlns=\"XHTML\"><body>{Text}</body></html></node:content>",
        ],
    },
    Piece {
        aspects: &[Aspect::Note],
        markups: &[
            "<office:annotation><dc:creator>Me</dc:creator><h:body xmlns:h=\"XHTML\">\
             <h:p><![CDATA[1 < 2]]></h:p><h:p>{Note}</h:p></h:body></office:annotation>",
            "<office:annotation xmlns:h=\"XHTML\"><h:body>{Note}</h:body></office:annotation>",
        ],
    },
    Piece { aspects: &[Aspect::Link], markups: &[" xlink:href=\"{Link}\" xlink:type=\"simple\""] },
    Piece { aspects: &[Aspect::Side], markups: &[" node:side = \"{Side}\""] },
    Piece { aspects: &[Aspect::Reminder], markups: &[" node:reminder=\"{Reminder}\""] },
    Piece { aspects: &[Aspect::Background], markups: &[" draw:fill-color=\"{Background}\""] },
    Piece {
        aspects: &[Aspect::Icon],
        markups: &["<node:icon node:icon-name=\"yes\" plug:size=\"2\"></node:icon>\
                    <node:icon plug:size=\"3\" node:icon-name=\"{Icon}\" />"],
    },
    Piece {
        aspects: &[Aspect::Attribute],
        markups: &["<node:attributes attribute:name-width=\"2.5cm\" plug:sorted=\"no\">\
                    <attribute:attribute meta:name=\"a\">&#49;</attribute:attribute><plug:sum/>\
                    <attribute:attribute plug:unit=\"kg\" meta:name=\"b\">{Attribute}\
                    </attribute:attribute></node:attributes>"],
    },
    Piece {
        aspects: &[Aspect::Label],
        markups: &[
            "<draw:connector draw:end-shape=\"root\" svg:d=\"M0 0\"><svg:desc>{Label}</svg:desc>\
             </draw:connector>",
            "<draw:connector draw:start-shape=\"{id}\" draw:end-shape=\"root\" xml:id=\"c{id}\">\
             <svg:title xml:lang=\"en\">{Label}</svg:title><svg:desc>long</svg:desc>\
             </draw:connector>",
        ],
    },
    Piece {
        aspects: &[Aspect::Image],
        markups: &["<draw:frame svg:width=\"3cm\" draw:transform=\"scale(0.5 0.25)\">\
                    <draw:image xlink:href=\"{Image}\" xlink:show=\"embed\"/>\
                    <svg:title>alt</svg:title></draw:frame>"],
    },
    Piece {
        aspects: &[Aspect::TextColour, Aspect::Bold],
        markups: &["<style:text-properties fo:font-size=\"10.5pt\" fo:color=\"{TextColour}\" \
                    style:font-name=\"F\" fo:font-weight=\"{Bold}\"/>"],
    },
    Piece {
        aspects: &[Aspect::EdgeColour],
        markups: &["<node:edge svg:stroke-width=\"0.1cm\" draw:color=\"{EdgeColour}\" \
                    draw:stroke=\"solid\" plug:glow=\"yes\"/>"],
    },
    Piece {
        aspects: &[Aspect::Cloud],
        markups: &["<node:cloud draw:color=\"{Cloud}\"><plug:rain/></node:cloud>"],
    },
    Piece {
        aspects: &[],
        markups: &[" node:inserted=\"2010-03-01T10:00:00\" plug:mood=\"&#97;\""],
    },
    Piece { aspects: &[], markups: &[" node:margin-horizontal=\"0.5cm\" draw:style=\"cloudy\""] },
    Piece { aspects: &[], markups: &["<node:content><plug:body kind=\"pie\"/></node:content>"] },
    Piece { aspects: &[], markups: &["<!-- a comment --><?plug data?>"] },
    Piece {
        aspects: &[],
        markups: &["<draw:frame><draw:text-box>box</draw:text-box></draw:frame>"],
    },
    Piece {
        aspects: &[],
        markups: &["<node:content xmlns:tex=\"plugins/latex/LatexNodeHook.properties\">\
                    <tex:equation> <![CDATA[a<b]]> </tex:equation></node:content>"],
    },
];

/// How the program that wrote a file spells it: replacements in the text.
const HABITS: &[&[(&str, &str)]] = &[
    &[],
    &[("\"", "'")],
    &[("<node:", "\r\n\t<node:"), ("<draw:", "\r\n\t<draw:")],
    &[("node:", "n:"), ("xmlns:node", "xmlns:n"), ("fo:", "f:"), ("xmlns:fo", "xmlns:f")],
    &[("2010/node", "2010/map"), ("2010/attribute", "2010/map"), ("2010/office", "2010/map")],
    &[
        (" xmlns:node=\"http://freeplane.org/formats/2010/node\"", ""),
        (" xmlns:attribute=\"http://freeplane.org/formats/2010/attribute\"", ""),
        ("node:", "map:"),
        ("attribute:", "map:"),
    ],
];

const NODE_IDS: [&str; 2] = ["a", "b"];

impl Aspect {
    /// The value numbered `number`, as the file spells it.
    fn spelling(self, number: u8) -> String {
        match self {
            Self::Text | Self::Note | Self::Attribute | Self::Label => format!("word{number}"),
            Self::Link | Self::Image => format!("file{number}.png"),
            Self::Icon => format!("full-{number}"),
            Self::Side => ["left", "right"][usize::from(number % 2)].into(),
            Self::Bold => ["normal", "bold"][usize::from(number % 2)].into(),
            Self::Reminder => format!("1970-01-01T00:00:0{number}.000Z"),
            Self::TextColour | Self::EdgeColour | Self::Cloud | Self::Background => {
                Rgb(number, 0, 0).to_string()
            }
        }
    }

    /// Sets the value numbered `number` as the editor would.
    fn set(self, document: &mut Document, id: &str, number: u8) {
        let node = node(document, id);
        let word = self.spelling(number);
        let colour = Some(Rgb(number, 0, 0));
        let Content { mut look, mut icons, mut attributes, mut connectors, .. } =
            document.content(node);
        let edit = match self {
            Self::Text => return retype(document, id, Prose::Text, &word),
            Self::Note => return retype(document, id, Prose::Note, &word),
            Self::Link => Edit::Link(Some(word)),
            Self::Image => Edit::Image(Some(word)),
            Self::Side => Edit::Side(if word == "left" { Side::Left } else { Side::Right }),
            Self::Reminder => Edit::Reminder(Some(i64::from(number) * 1000)),
            Self::Icon => {
                icons.pop();
                icons.push(word);
                Edit::Icons(icons)
            }
            Self::Attribute => {
                attributes.pop();
                attributes.push(Attribute::new("b", word));
                Edit::Attributes(attributes)
            }
            Self::Label => {
                let new = || Connector { target: "root".into(), ..Connector::default() };
                let mut connector = connectors.pop().unwrap_or_else(new);
                connector.labels[1] = word;
                Edit::Connectors(vec![connector])
            }
            Self::TextColour | Self::Bold | Self::EdgeColour | Self::Cloud | Self::Background => {
                match self {
                    Self::Bold => look.bold = Some(word == "bold"),
                    Self::TextColour => look.colour = colour,
                    Self::EdgeColour => look.edge = colour,
                    Self::Cloud => look.cloud = colour,
                    _ => look.background = colour,
                }
                Edit::Look(look)
            }
        };
        change(document, |change| change.edit(node, edit));
    }
}

/// Types `word` in the place of the numbered word that a text has.
fn retype(document: &mut Document, id: &str, which: Prose, word: &str) {
    let node = node(document, id);
    let prose::Editable { mut text, markers, .. } = prose::editable(document, node, which);
    let at = text.find("word").unwrap_or(text.len());
    text.replace_range(at..text.len().min(at + word.len()), word);
    change(document, |change| prose::write(change, node, which, &text, markers));
}

#[derive(Clone, Debug)]
struct File {
    habit: usize,
    /// Which pieces each node has, in their order.
    pieces: Vec<usize>,
    /// Chooses among the ways to write a piece.
    variant: usize,
    /// By the node's ID and the aspect. What is missing is value 0.
    values: BTreeMap<(&'static str, Aspect), u8>,
}

impl File {
    fn node_text(&self, id: &'static str) -> String {
        let mut attributes = String::new();
        let mut elements = String::new();
        for piece in self.pieces.iter().map(|&index| &PIECES[index]) {
            let mut markup = piece.markups[self.variant % piece.markups.len()].replace("{id}", id);
            for &aspect in piece.aspects {
                let number = self.values.get(&(id, aspect)).copied().unwrap_or(0);
                markup = markup.replace(&format!("{{{aspect:?}}}"), &aspect.spelling(number));
            }
            let list = if markup.starts_with(' ') { &mut attributes } else { &mut elements };
            *list += &markup.replace("XHTML", "http://www.w3.org/1999/xhtml");
        }
        format!("<node:node xml:id=\"{id}\"{attributes}><plug:first/>{elements}</node:node>")
    }

    fn text(&self) -> String {
        let nodes = NODE_IDS.map(|id| self.node_text(id)).concat();
        let text = document_text("", &format!("<node:node xml:id=\"root\">{nodes}</node:node>"));
        HABITS[self.habit].iter().fold(text, |text, (usual, theirs)| text.replace(usual, theirs))
    }

    fn has(&self, aspect: Aspect) -> bool {
        self.pieces.iter().any(|&index| PIECES[index].aspects.contains(&aspect))
    }
}

#[derive(Clone, Copy, Debug)]
struct Step {
    id: &'static str,
    aspect: Aspect,
    number: u8,
}

fn files() -> impl Strategy<Value = File> {
    let all: Vec<_> = (0..PIECES.len()).collect();
    let pieces = prop::sample::subsequence(all, 0..=PIECES.len()).prop_shuffle();
    (0..HABITS.len(), pieces, 0..4usize).prop_map(|(habit, pieces, variant)| File {
        habit,
        pieces,
        variant,
        values: BTreeMap::new(),
    })
}

fn steps() -> impl Strategy<Value = Step> {
    let aspects: Vec<_> = PIECES.iter().flat_map(|piece| piece.aspects).copied().collect();
    (prop::sample::select(&NODE_IDS), prop::sample::select(aspects), 0..10u8)
        .prop_map(|(id, aspect, number)| Step { id, aspect, number })
}

#[test]
fn a_new_value_changes_only_its_own_bytes() {
    check(200, (files(), prop::collection::vec(steps(), 1..12)), |(mut file, steps)| {
        let mut document = open(&file.text());
        for Step { id, aspect, number } in steps {
            if file.has(aspect) {
                aspect.set(&mut document, id, number);
                file.values.insert((id, aspect), number);
                prop_assert_eq!(saved(&document), file.text(), "{:?} of {}", aspect, id);
            }
        }
        Ok(())
    });
}

#[test]
fn a_value_that_the_node_lacks_is_added_and_nothing_is_taken_away() {
    check(300, (files(), steps()), |(mut file, Step { id, aspect, number })| {
        file.pieces.retain(|&index| !PIECES[index].aspects.contains(&aspect));
        let before = file.text();
        let mut document = open(&before);
        let old = document.content(node(&document, id));
        aspect.set(&mut document, id, number);
        let after = saved(&document);

        let mut rest = after.chars();
        prop_assert!(before.chars().all(|c| rest.any(|kept| kept == c)), "{}", after);
        let mut reread = open(&after);
        let new = reread.content(node(&reread, id));
        let changed = Field::ALL.iter().filter(|field| field.value(&old) != field.value(&new));
        let other_changes = usize::from(old.look != new.look) + usize::from(old.brief != new.brief);
        prop_assert_eq!(changed.count() + other_changes, 1, "{}", after);
        // The value was read back as it was set if setting it again changes nothing.
        aspect.set(&mut reread, id, number);
        prop_assert_eq!(saved(&reread), after);
        Ok(())
    });
}
