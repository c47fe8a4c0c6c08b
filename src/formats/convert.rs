//! Conversion between the editable formats, with a report of what did not carry over.

use super::table::Format;
use super::targets::{name_targets, name_targets_of, titles};
use crate::outline::{
    Branch, BranchNode, ChangeCount, Content, Document, Feature, NodeId, Refusal, Report, Roots,
};
use crate::progress::Progress;
use std::cell::LazyCell;

/// A new document. A map gets a root called `title` unless there is exactly one branch.
pub fn from_branches(
    format: Format,
    mut branches: Vec<Branch>,
    title: &str,
    report: &mut Report,
) -> Result<Document, Refusal> {
    if let Some(translation) = &format.listing().translation {
        return (translation.from_base)(&from_branches(translation.base, branches, title, report)?);
    }
    let mut document = format.empty()?;
    if !document.holds(Feature::Links) {
        name_targets(&mut branches);
    }
    document.transact(None, |change| {
        if change.abilities().roots == Roots::Any {
            change.add_branches(&branches, change.spot_under(NodeId::DOCUMENT), report)?;
        } else {
            let root = single_root(branches, title, report);
            change.add_root(root, report)?;
        }
        Ok(None)
    })?;
    format.settle(&document)
}

fn single_root(mut branches: Vec<Branch>, title: &str, report: &mut Report) -> Branch {
    if branches.len() == 1 {
        return branches.remove(0);
    }
    report.mention(Report::UNDER_NEW_ROOT, "top-level node", branches.len());
    Branch { content: Content::titled(title), children: branches }
}

/// The document in another format. Unlocked branches are locked in the result.
pub fn convert(
    document: &Document,
    to: Format,
    title: &str,
    report: &mut Report,
) -> Result<Document, Refusal> {
    let reread;
    let document = if document.change_count() == ChangeCount::default() {
        document
    } else {
        reread = as_if_saved(document)?;
        &reread
    };
    let from = Format::of(document);
    if let Some(translation) = to.listing().translation.as_ref().filter(|it| it.base == from) {
        return (translation.from_base)(document);
    }
    count_entries(document, report);
    if let Some(translation) = from.listing().translation.as_ref().filter(|it| it.base == to) {
        return (translation.to_base)(document, title, report);
    }
    document.count_unread(report);
    report.add(Report::LEFT_OUT, "bookmark", document.info().bookmarks.len());
    for brief in document.all().map(|node| document.brief(node)) {
        report.mention(Report::LEFT_OUT, "ID", usize::from(brief.id.is_some()));
        report.mention(Report::LEFT_OUT, "selection mark", usize::from(brief.is_selected));
    }
    let mut converted = to.empty()?;
    if converted.abilities().roots == Roots::Any && !converted.holds(Feature::Links) {
        add_node_by_node(document, &mut converted, report)?;
        return to.settle(&converted);
    }
    let nodes = nodes_to_convert(document).map(|node| (node.depth, node.content.into_owned()));
    from_branches(to, Branch::nest(nodes), title, report)
}

/// The nodes in document order, without the icon that stands for none in their format.
fn nodes_to_convert(document: &Document) -> impl Iterator<Item = BranchNode<'_>> {
    document.roots().flat_map(|root| document.branch_nodes(root)).map(|mut node| {
        if let Some(placeholder) = document.abilities().placeholder_icon {
            node.content.to_mut().icons.retain(|icon| icon != placeholder);
        }
        node
    })
}

/// For a format that needs no new root and no IDs for links. Decoding all the nodes first would
/// take about ten times the file's size in memory.
fn add_node_by_node(
    source: &Document,
    target: &mut Document,
    report: &mut Report,
) -> Result<(), Refusal> {
    let titles = LazyCell::new(|| titles(source.all().map(|node| source.content(node))));
    let nodes = nodes_to_convert(source).map(|mut node| {
        name_targets_of(node.content.to_mut(), |id| titles.get(id));
        node
    });
    target.transact_without_cursor(|change| {
        change.add_unlinked_nodes(nodes, change.spot_under(NodeId::DOCUMENT), report)
    })?;
    Ok(())
}

/// Counts the other files of a document's package as left out.
pub fn count_entries(document: &Document, report: &mut Report) {
    let unreadable = document.dialect().unreadable_parts(document.entries()).len();
    report.add(Report::LEFT_OUT, "unreadable part", unreadable);
    report.add(Report::LEFT_OUT, "embedded file", document.attachments().len() - unreadable);
}

/// The document with its folds written in and its unlocked branches encrypted.
fn as_if_saved(document: &Document) -> Result<Document, Refusal> {
    let snapshot = document.snapshot(None)?;
    let text = snapshot.texts().collect();
    let entries = document.entries().clone();
    match Format::of(document).parse(text, snapshot.codec, entries, &Progress::default()) {
        Ok(parsed) => Ok(parsed.document),
        Err(error) => Err(Refusal::because(error.to_string())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::table::editable_formats;
    use crate::outline::{Attribute, Connector, Field, FieldValue};
    use crate::text::rich::Body;

    /// A node with a value in one field.
    fn sample(field: Field) -> Content {
        let mut content = Content::default();
        match field {
            Field::Text => content.text = Body::Plain("bread & butter".into()),
            Field::Details => content.details = Some(Body::Plain("sourdough".into())),
            Field::Note => content.note = Some(Body::Plain("ask at the counter".into())),
            Field::Attributes => content.attributes = vec![Attribute::new("price", "3")],
            Field::Icons => content.icons = vec!["idea".into()],
            Field::Link => content.link = Some("https://example.org/".into()),
            Field::Tags => content.tags = vec!["food".into()],
            Field::Connectors => {
                content.connectors =
                    vec![Connector { target: "ID_1".into(), ..Connector::default() }]
            }
            Field::Image => content.image = Some("loaf.png".into()),
            Field::Equation => content.equation = Some("x^2".into()),
            Field::Reminder => content.reminder = Some(1_700_000_000_000),
        }
        content
    }

    fn root_content(document: &Document) -> Content {
        document.content(document.roots().next().unwrap())
    }

    #[test]
    fn each_format_reads_back_every_field_that_it_holds() {
        for format in editable_formats().map(|listing| listing.format) {
            for &field in Field::ALL {
                let mut document = format.new_document("").unwrap();
                if field.feature().is_some_and(|feature| !document.holds(feature)) {
                    continue;
                }
                let root = document.roots().next().unwrap();
                let edit = field.copy(&sample(field)).unwrap();
                document.transact(None, |change| change.edit(root, edit).map(|()| None)).unwrap();
                let saved = root_content(&as_if_saved(&document).unwrap());
                assert_eq!(
                    field.display(&saved),
                    field.display(&sample(field)),
                    "{field:?} in {format:?}"
                );
            }
        }
    }

    #[test]
    fn ergonotes_keeps_in_the_note_every_field_that_it_lacks() {
        for &field in Field::ALL.iter().filter(|field| field.feature().is_some()) {
            let content = sample(field);
            let expected = match field.value(&content) {
                FieldValue::Attributes(_) => "price: 3".to_owned(),
                _ => field.display(&content),
            };
            let mut report = Report::default();
            let branches = vec![Branch { content, children: Vec::new() }];
            let document = from_branches(Format::ErgoNotes, branches, "", &mut report).unwrap();
            let note = Field::Note.display(&root_content(&document));
            assert!(note.contains(&expected), "{field:?} gave the note {note:?}");
            assert!(report.lines().concat().ends_with("was moved into notes"), "{field:?}");
        }
    }

    #[test]
    fn joining_keeps_every_field_of_the_second_node() {
        for &field in Field::ALL {
            let mut document = Format::Freeplane.new_document("").unwrap();
            let root = document.roots().next().unwrap();
            let joined = document.transact(None, |change| {
                let other = change.add(change.spot_under(root))?;
                change.edit(other, field.copy(&sample(field)).unwrap())?;
                change.absorb(root, other)?;
                Ok(None)
            });
            assert_eq!(joined, Ok(None));
            assert_eq!(document.node_count(), 1);
            assert_eq!(
                field.display(&root_content(&document)),
                field.display(&sample(field)),
                "{field:?}"
            );
        }
    }
}
