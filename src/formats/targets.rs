//! For a format with no links: a link or connector to a node says that node's name, not its ID.

use crate::outline::{Branch, Content};
use crate::text::rich::{Body, Notation};
use crate::xml::Spelling;
use std::collections::HashMap;

/// By ID. Of several nodes with one ID, the first counts.
type Titles = HashMap<String, String>;

pub fn name_targets(branches: &mut [Branch]) {
    let mut titles = Titles::new();
    for (_, Branch { content, .. }) in branches.iter().flat_map(Branch::walk) {
        let title = content.text.title();
        if let Some(id) = &content.brief.id
            && !title.is_empty()
        {
            titles.entry(id.clone()).or_insert(title);
        }
    }
    let mut pending: Vec<_> = branches.iter_mut().collect();
    while let Some(branch) = pending.pop() {
        name_targets_of(&mut branch.content, &titles);
        pending.extend(&mut branch.children);
    }
}

fn name_targets_of(content: &mut Content, titles: &Titles) {
    let title_of = |link: &str| titles.get(link.strip_prefix('#')?);
    if let Some(title) = content.link.as_deref().and_then(title_of) {
        content.link = Some(title.clone());
    }
    for connector in &mut content.connectors {
        if let Some(title) = titles.get(&connector.target) {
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
