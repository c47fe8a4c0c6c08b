//! What is shown for a stored text. This is for the screen and for pictures of the map alone:
//! editing, `cat` and JSON give the text as it is stored.

use crate::outline::model::content::{Attribute, Content, Prose};
use crate::outline::model::document::Document;
use crate::outline::model::property::{AS_TYPED, Property};
use crate::outline::model::{formula, typed};
use crate::text::rich::Body;
use crate::xml::NodeId;
use std::borrow::Cow;

impl Document {
    /// A number, date or text in the node's format, and without the quote that guards it.
    pub fn shown<'a>(
        &self,
        node: NodeId,
        content: &'a Content,
        prose: Prose,
    ) -> Option<Cow<'a, Body>> {
        let body = content.prose(prose)?;
        let Body::Plain(text) = body else { return Some(Cow::Borrowed(body)) };
        if !content.has_formula_syntax {
            return Some(Cow::Borrowed(body));
        }
        let shown = match prose {
            Prose::Text => self.formatted_text(node, content, text),
            Prose::Note | Prose::Details => unguarded(text),
        };
        Some(shown.map_or(Cow::Borrowed(body), |text| Cow::Owned(Body::Plain(text))))
    }

    /// `None` if the text is shown as it is stored.
    fn formatted_text(&self, node: NodeId, content: &Content, text: &str) -> Option<String> {
        let pattern = self.property(node, content, Property::Format);
        if pattern.is_some_and(|pattern| pattern == AS_TYPED) || formula::is_formula(text) {
            return None;
        }
        let value = content.typed_text.as_ref();
        unguarded(text)
            .or_else(|| typed::format(pattern?, text, value))
            .or_else(|| value?.shown(text))
    }
}

impl Content {
    /// The value of one of the node's attributes, in the pattern that it has.
    pub fn shown_value(&self, row: &Attribute) -> String {
        let shown = match &row.typed {
            Some(typed) => typed.shown(&row.value),
            None if self.has_formula_syntax => unguarded(&row.value),
            None => None,
        };
        shown.unwrap_or_else(|| row.value.clone())
    }

    /// How far the node's progress icon says that it has got, in percent. Freeplane has five
    /// icons for that, and pictures such as `Progress_tenth_03.svg` for finer steps.
    pub fn progress(&self) -> Option<u8> {
        let of_icon = |icon: &String| match icon.strip_suffix('%')?.parse() {
            Ok(percent @ (0 | 25 | 50 | 75 | 100)) => Some(percent),
            _ => None,
        };
        self.pictured_progress().or_else(|| self.icons.iter().find_map(of_icon))
    }

    /// The progress that the node's image stands for, if that is all that the image is.
    pub fn pictured_progress(&self) -> Option<u8> {
        let (stem, _) = self.image.as_ref()?.rsplit_once('.')?;
        // The name may start with a capital or a small letter.
        let (_, ending) = stem.rsplit_once("rogress_")?;
        let (kind, steps) = ending.split_once('_')?;
        let step = match kind {
            "tenth" => 10,
            "quarter" => 25,
            _ => return None,
        };
        steps.parse::<u8>().ok()?.checked_mul(step).filter(|&percent| percent <= 100)
    }
}

fn unguarded(text: &str) -> Option<String> {
    let rest = formula::without_guard(text);
    (rest.len() < text.len()).then(|| rest.to_owned())
}
