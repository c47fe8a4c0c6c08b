//! Fits a node from another format into a map, so that Freeplane shows its texts as they are
//! written: it would hide a leading `'`, and run what starts with `=` as a formula.

use crate::outline::{AS_TYPED, Content, Property, Prose, Report, formula};
use crate::text::rich::{Body, Notation};
use std::borrow::Cow;

pub fn adapt(content: &Content) -> Cow<'_, Content> {
    let mut adapted = Cow::Borrowed(content);
    if content.has_formula_syntax {
        return adapted;
    }
    for prose in Prose::ALL {
        let Some(body) = content.prose(prose) else { continue };
        if !needs_guard(body) {
            continue;
        }
        let content = adapted.to_mut();
        match (prose, content.look.notation(prose)) {
            // This leaves the stored text as it is, for a conversion back.
            (Prose::Text, Notation::Ordinary) => {
                content.properties.insert(Property::Format, AS_TYPED.into());
            }
            // These are stored as HTML, in which Freeplane looks for neither.
            (Prose::Note | Prose::Details, Notation::Ordinary) => {}
            (Prose::Text, _) => guard(Some(&mut content.text)),
            (Prose::Note, _) => guard(content.note.as_mut()),
            (Prose::Details, _) => guard(content.details.as_mut()),
        }
    }
    if content.attributes.iter().any(|row| formula::needs_guard(&row.value)) {
        for row in &mut adapted.to_mut().attributes {
            formula::guard(&mut row.value);
        }
    }
    adapted
}

/// Counts the facts as left out. An alias is one too, but is written as a property.
pub fn count_facts(content: &Content, report: &mut Report) {
    for (label, value) in &content.facts {
        let is_written = content.properties.values().any(|property| property == value);
        report.add(Report::LEFT_OUT, label, usize::from(!is_written));
    }
}

fn needs_guard(body: &Body) -> bool {
    match body {
        Body::Plain(text) => formula::needs_guard(text),
        Body::Html(_) => formula::is_formula(body.plain().trim_start()),
    }
}

fn guard(body: Option<&mut Body>) {
    if let Some(body) = body {
        let mut text = body.plain();
        formula::guard(&mut text);
        *body = Body::Plain(text);
    }
}
