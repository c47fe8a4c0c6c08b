//! Conversion between the editable formats, with a report of what did not carry over.

use super::{Format, proposal};
use crate::outline::{Branch, Content, Document, Edit, NodeId, Refusal, Report};

/// A new document. A map gets a root called `title` unless there is exactly one branch.
pub fn from_branches(
    format: Format,
    mut branches: Vec<Branch>,
    title: &str,
    report: &mut Report,
) -> Result<Document, Refusal> {
    if format == Format::Proposal {
        return proposal::from_map(&from_branches(Format::Freeplane, branches, title, report)?);
    }
    if format == Format::Freeplane && branches.len() != 1 {
        report.add("put under one new root", "top-level node", branches.len());
        branches = vec![Branch { content: Content::titled(title), children: branches }];
    }
    let mut document = format.empty()?;
    document.transact(None, |change| {
        let Some(Branch { content, children }) = branches.pop_if(|_| format == Format::Freeplane)
        else {
            return change
                .add_branches(&branches, change.spot_under(NodeId::DOCUMENT), report)
                .map(|_| None);
        };
        // The root comes first, so that its children are dealt to both sides.
        let root = [Branch { content, children: Vec::new() }];
        for root in change.add_branches(&root, change.spot_under(NodeId::DOCUMENT), report)? {
            change.edit(root, Edit::Folded(Some(false)))?;
            change.add_branches(&children, change.spot_under(root), report)?;
        }
        Ok(None)
    })?;
    format.settle(&document)
}

/// The document in another format. Unlocked branches are locked in the result.
pub fn convert(
    document: &Document,
    to: Format,
    title: &str,
    report: &mut Report,
) -> Result<Document, Refusal> {
    let from = Format::of(document);
    let needs_settling = document.version() != (0, 0);
    let settled = needs_settling.then(|| document.snapshot(None)).transpose()?.map(|snapshot| {
        let parsed = from.parse(
            snapshot.texts().collect(),
            snapshot.codec,
            document.entries().clone(),
            &Default::default(),
        );
        parsed.map(|parsed| parsed.document).map_err(|error| Refusal::because(error.to_string()))
    });
    let settled = settled.transpose()?;
    let document = settled.as_ref().unwrap_or(document);
    match (from, to) {
        (Format::Freeplane, Format::Proposal) => proposal::from_map(document),
        (Format::Proposal, Format::Freeplane) => proposal::to_map(document, title, report),
        _ => {
            proposal::report_package(document, report);
            let mut branches: Vec<_> =
                document.roots().map(|root| document.to_branch(root)).collect();
            if document.abilities().numbered_icon {
                drop_default_icons(&mut branches);
            }
            from_branches(to, branches, title, report)
        }
    }
}

/// ErgoNotes requires an image, and 0 is what stands for none.
fn drop_default_icons(branches: &mut [Branch]) {
    for branch in branches {
        branch.content.icons.retain(|icon| icon != "0");
        drop_default_icons(&mut branch.children);
    }
}
