//! What happened between two documents, in a user's terms.

use crate::outline::address::{self, Positions};
use crate::outline::{Content, Document, Matching, NodeId, Prose, Side, format_time, merge};
use crate::text;
use crate::text::rich::{Body, Notation, Rgb, RichLine, Style};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Added,
    Removed,
    Moved,
    Reordered,
    Changed,
}

/// Its serialised form is the JSON of `diff --json`, so no key is ever removed.
#[derive(Debug, Serialize)]
pub struct Difference {
    pub kind: Kind,
    /// The position in the new document; for a removed node, in the old.
    pub node: String,
    pub id: Option<String>,
    pub path: String,
    /// The path that a moved node had.
    pub from: Option<String>,
    pub fields: Vec<FieldChange>,
}

#[derive(Debug, Serialize)]
pub struct FieldChange {
    pub field: &'static str,
    pub old: String,
    pub new: String,
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub folds: bool,
    pub times: bool,
}

const OTHER_MARKUP: &str = "other markup";

pub fn diff(old: &Document, new: &Document, options: Options) -> Vec<Difference> {
    let matching = Matching::of(old, new);
    let (reordered, comparer) = (matching.reordered(old, new), Comparer { old, new, options });
    let mut found: Vec<_> = comparer.whole_file().into_iter().collect();
    let describe =
        |document: &Document, positions: &mut Positions, node, kind, fields| Difference {
            kind,
            node: positions.of(document, node),
            id: document.brief(node).id,
            path: address::path(document, node),
            from: None,
            fields,
        };
    let mut positions = Positions::default();
    for node in new.stored_nodes() {
        let was = matching.old_of(node);
        let fields = comparer.fields(was, Some(node));
        let kind = match was {
            None => Kind::Added,
            Some(_) if matching.is_reparented(old, new, node) => Kind::Moved,
            Some(_) if reordered.contains(node) => Kind::Reordered,
            Some(_) if fields.is_empty() => continue,
            Some(_) => Kind::Changed,
        };
        let from = was.filter(|_| kind == Kind::Moved).map(|was| address::path(old, was));
        found.push(Difference { from, ..describe(new, &mut positions, node, kind, fields) });
    }
    let mut positions = Positions::default();
    let removed = old.stored_nodes().filter(|&node| matching.new_of(node).is_none());
    found.extend(removed.map(|node| {
        describe(old, &mut positions, node, Kind::Removed, comparer.fields(Some(node), None))
    }));
    found
}

struct Comparer<'a> {
    old: &'a Document,
    new: &'a Document,
    options: Options,
}

impl Comparer<'_> {
    fn is_one_format(&self) -> bool {
        self.old.abilities().key == self.new.abilities().key
    }

    fn whole_file(&self) -> Option<Difference> {
        if !self.is_one_format() || self.old.node_count() == 0 || self.new.node_count() == 0 {
            return None;
        }
        let only_in = |one: &Document, other: &Document| {
            let differing =
                one.entries().iter().filter(|(name, bytes)| other.entry(name) != Some(bytes));
            differing
                .map(|(name, bytes)| format!("{name} ({})", text::count(bytes.len(), "byte")))
                .collect::<Vec<_>>()
                .join("\n")
        };
        let files = FieldChange {
            field: "package entries",
            old: only_in(self.old, self.new),
            new: only_in(self.new, self.old),
        };
        let mut fields: Vec<_> =
            self.other_markup(NodeId::DOCUMENT, NodeId::DOCUMENT).into_iter().collect();
        let are_packages = !self.old.entries().is_empty() && !self.new.entries().is_empty();
        fields.extend(
            Some(files).filter(|files| are_packages && files.old.len() + files.new.len() > 0),
        );
        let whole = Difference {
            kind: Kind::Changed,
            node: String::new(),
            id: None,
            path: "/".into(),
            from: None,
            fields,
        };
        Some(whole).filter(|whole| !whole.fields.is_empty())
    }

    fn other_markup(&self, was: NodeId, node: NodeId) -> Option<FieldChange> {
        let (old, new) =
            merge::differing_parts(&**self.new.dialect(), &self.old.own(was), &self.new.own(node))?;
        Some(FieldChange { field: OTHER_MARKUP, old, new })
    }

    fn fields(&self, was: Option<NodeId>, node: Option<NodeId>) -> Vec<FieldChange> {
        let both = was.zip(node);
        let is_same_markup = |&(was, node): &(NodeId, NodeId)| {
            self.old.own(was) == self.new.own(node)
                && self.old.holder(was) == was
                && self.new.holder(node) == node
        };
        if both.is_some_and(|both| self.is_one_format() && is_same_markup(&both)) {
            return Vec::new();
        }
        let said = |document: &Document, node: Option<NodeId>| match node {
            Some(node) => self.describe(document, node, both.is_some()),
            None => Vec::new(),
        };
        let (old, new) = (said(self.old, was), said(self.new, node));
        let value = |said: &[(&str, String)], index: usize| {
            said.get(index).map(|(_, value)| value.clone()).unwrap_or_default()
        };
        let names =
            if old.is_empty() { &new } else { &old }.iter().map(|&(field, _)| field).enumerate();
        let fields = names.map(|(index, field)| FieldChange {
            field,
            old: value(&old, index),
            new: value(&new, index),
        });
        let mut fields: Vec<_> = fields.filter(|change| change.old != change.new).collect();
        if let Some((was, node)) = both.filter(|_| fields.is_empty() && self.is_one_format()) {
            fields.extend(self.other_markup(was, node));
        }
        fields
    }

    /// Each field by name, in words. The list has the same names for either document.
    fn describe(
        &self,
        document: &Document,
        node: NodeId,
        in_full: bool,
    ) -> Vec<(&'static str, String)> {
        let mut content = document.content(node);
        content.icons.retain(|icon| !(document.abilities().numbered_icon && icon == "0"));
        let words = |prose: Prose| {
            (prose.name(), content.prose(prose).map(Body::plain).unwrap_or_default())
        };
        let rows: Vec<_> =
            content.attributes.iter().map(|row| format!("{}={}", row.name, row.value)).collect();
        let connectors: Vec<_> = content
            .connectors
            .iter()
            .map(|found| format!("{} {}", found.target, found.label()).trim_end().to_owned())
            .collect();
        let mut fields: Vec<_> = Prose::ALL.map(words).into();
        fields.extend([
            ("attributes", rows.join("\n")),
            ("icons", content.icons.join(" ")),
            ("link", content.link.clone().unwrap_or_default()),
            ("tags", content.tags.join(", ")),
            ("connectors", connectors.join("\n")),
            ("image", content.image.clone().unwrap_or_default()),
            ("reminder", content.reminder.map(format_time).unwrap_or_default()),
        ]);
        if in_full && self.old.abilities().is_rich && self.new.abilities().is_rich {
            let digest = |text: &String| {
                format!("ciphertext-{:08x}", xxhash_rust::xxh3::xxh3_64(text.as_bytes()) as u32)
            };
            let is_left = document.depth(node) == 1 && content.brief.side == Some(Side::Left);
            fields.extend([
                ("formatting", formatting(&content)),
                ("side", if is_left { "left" } else { "right" }.into()),
                ("encrypted branch", content.ciphertext.as_ref().map(digest).unwrap_or_default()),
            ]);
        }
        if in_full && self.options.folds {
            fields.push((
                "fold",
                if document.has_children(node) && document.stored_fold(node) {
                    "folded"
                } else {
                    "unfolded"
                }
                .into(),
            ));
        }
        if in_full && self.options.times {
            let time = |time: Option<i64>| {
                time.and_then(|time| jiff::Timestamp::from_millisecond(time).ok())
                    .map(|time| time.to_string())
            };
            fields.extend([
                ("created", time(content.created).unwrap_or_default()),
                ("modified", time(content.modified).unwrap_or_default()),
            ]);
        }
        fields
    }
}

fn formatting(content: &Content) -> String {
    let look = &content.look;
    let flags = [
        ("bold", look.bold),
        ("italic", look.italic),
        ("strike", look.strike),
        ("numbered", look.numbered),
    ];
    let colours = [
        ("colour", look.colour),
        ("background", look.background),
        ("cloud", look.cloud),
        ("edge", look.edge),
    ];
    let mut words: Vec<_> = flags
        .iter()
        .filter(|(_, flag)| *flag == Some(true))
        .map(|(name, _)| name.to_string())
        .collect();
    words.extend(colours.iter().filter_map(|&(name, colour)| Some(format!("{name}:{}", colour?))));
    words.extend(content.style.iter().map(|style| format!("style:{style}")));
    let bodies = Prose::ALL.iter().filter_map(|&prose| content.prose(prose));
    for span in bodies.flat_map(|body| body.lines(Notation::Ordinary)).flat_map(|line| line.spans) {
        let Style { bold, italic, underline, strike, colour, link, .. } = span.style;
        let flags =
            [("bold", bold), ("italic", italic), ("underline", underline), ("strike", strike)];
        let marks =
            flags.into_iter().filter(|&(_, is_set)| is_set).map(|(name, _)| name.to_owned());
        let marks: Vec<_> =
            marks.chain(colour.map(|colour| colour.to_string())).chain(link).collect();
        words.extend((!marks.is_empty()).then(|| marks.join("+")));
    }
    words.join(" ")
}

pub const REMOVED: Rgb = Rgb(205, 49, 49);
pub const ADDED: Rgb = Rgb(0, 140, 70);

/// The differences for people, with changes word by word as `[-old-]{+new+}`.
pub fn lines(differences: &[Difference]) -> impl Iterator<Item = RichLine> + '_ {
    differences.iter().flat_map(|difference| {
        let (name, colour) = match difference.kind {
            Kind::Added => ("added", Some(ADDED)),
            Kind::Removed => ("removed", Some(REMOVED)),
            Kind::Moved => ("moved", None),
            Kind::Reordered => ("reordered", None),
            Kind::Changed => ("changed", None),
        };
        let mut heading = RichLine { hang: 10, ..RichLine::default() };
        heading.push(
            &format!("{name:<9} {}", difference.path),
            &Style { bold: true, colour, ..Style::default() },
        );
        let mut lines = vec![heading];
        lines.extend(
            difference.from.iter().map(|from| RichLine::plain(&format!("    from: {from}"))),
        );
        let is_in_path = |change: &&FieldChange| {
            colour.is_some()
                && change.field == "text"
                && !(change.old.contains('\n') || change.new.contains('\n'))
        };
        lines.extend(
            difference.fields.iter().filter(|change| !is_in_path(change)).flat_map(field_lines),
        );
        lines
    })
}

fn field_lines(change: &FieldChange) -> Vec<RichLine> {
    let (old, new) = (words(&change.old), words(&change.new));
    let start = |label: &str| RichLine { hang: 6, ..RichLine::plain(label) };
    let mut lines = vec![start(&format!("    {}: ", change.field))];
    let mut push = |text: String, [open, close]: [&str; 2], colour| {
        let marked = if text.is_empty() { text } else { format!("{open}{text}{close}") };
        for (index, part) in marked.split('\n').enumerate() {
            lines.extend((index > 0).then(|| start("      ")));
            lines
                .last_mut()
                .into_iter()
                .for_each(|line| line.push(part, &Style { colour, ..Style::default() }));
        }
    };
    for (is_equal, from, to) in text::hunks(&old, &new) {
        if is_equal {
            push(new[to].concat(), ["", ""], None);
        } else {
            push(old[from].concat(), ["[-", "-]"], Some(REMOVED));
            push(new[to].concat(), ["{+", "+}"], Some(ADDED));
        }
    }
    lines
}

/// Words, and the white space between them.
fn words(text: &str) -> Vec<&str> {
    let pieces = text
        .split_inclusive(char::is_whitespace)
        .map(|piece| piece.split_at(piece.trim_end().len()));
    pieces.flat_map(|(word, space)| [word, space]).filter(|piece| !piece.is_empty()).collect()
}
