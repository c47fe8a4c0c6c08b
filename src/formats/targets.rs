//! For a format with no links: a link or connector to a node says that node's name, not its ID.

use crate::outline::{Branch, Content};
use crate::text::rich::{Body, Notation};
use crate::xml::Spelling;
use std::borrow::Borrow;
use std::collections::HashMap;

/// By ID. Of several nodes with one ID, the first that has a title counts.
type Titles = HashMap<String, String>;

pub fn titles(contents: impl Iterator<Item = impl Borrow<Content>>) -> Titles {
    let mut titles = Titles::new();
    for content in contents {
        let Content { brief, text, .. } = content.borrow();
        let title = text.title();
        if let Some(id) = &brief.id
            && !title.is_empty()
        {
            titles.entry(id.clone()).or_insert(title);
        }
    }
    titles
}

pub fn name_targets(branches: &mut [Branch]) {
    let titles = titles(branches.iter().flat_map(Branch::walk).map(|(_, branch)| &branch.content));
    let mut pending: Vec<_> = branches.iter_mut().collect();
    while let Some(branch) = pending.pop() {
        name_targets_of(&mut branch.content, |id| titles.get(id));
        pending.extend(&mut branch.children);
    }
}

pub fn name_targets_of<'t>(
    content: &mut Content,
    title_by_id: impl Fn(&str) -> Option<&'t String>,
) {
    let title_of = |link: &str| title_by_id(link.strip_prefix('#')?);
    if let Some(title) = content.link.as_deref().and_then(title_of) {
        content.link = Some(title.clone());
    }
    for connector in &mut content.connectors {
        if let Some(title) = title_by_id(&connector.target) {
            connector.target.clone_from(title);
        }
    }
    let bodies = [Some(&mut content.text), content.details.as_mut(), content.note.as_mut()];
    for body in bodies.into_iter().flatten().filter(|body| body.source().contains('#')) {
        for link in body.links(Notation::Ordinary) {
            if let Body::Html(html) = body
                && let Some(title) = title_of(&link.target)
            {
                let named = format!("\"{}\"", Spelling::default().attribute(title));
                for quote in ['"', '\''] {
                    *html = html.replace(&format!("{quote}{}{quote}", link.target), &named);
                }
            }
        }
    }
}
