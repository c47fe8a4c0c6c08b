//! Named and automatic styles: those a file has, and those that edits add to it.

use super::names::Names;
use super::pairs::{AttributePairs, Pair, pair, value_in};
use crate::xml::{Element, Patch, Spelling, Tag, Token, Tokens};
use std::collections::BTreeMap;

/// A chain of parents is cut off here, since it may be a circle.
const MOST_PARENTS: usize = 32;

/// Each family of styles has names of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Of a node's text.
    Text,
    /// Of an edge.
    Graphic,
}

impl Family {
    fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Graphic => "graphic",
        }
    }

    /// The attribute by which an element uses a style of this family.
    pub fn reference(self) -> &'static str {
        match self {
            Self::Text => "text:style-name",
            Self::Graphic => "draw:style-name",
        }
    }

    /// The element that holds a style's properties.
    pub fn properties(self) -> &'static str {
        match self {
            Self::Text => "style:text-properties",
            Self::Graphic => "style:graphic-properties",
        }
    }
}

/// Which of the styles that apply to an element count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inheritance {
    /// What the element says for itself, without the named style that a user chose for it.
    OwnOnly,
    All,
}

/// Where a file's styles are being read from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// The text that holds the nodes.
    Document,
    /// A package's `styles.xml`, whose prefixes may be others.
    OtherPart,
}

enum StyleOrigin {
    /// A text style for users to choose, with the name to show.
    Named {
        title: String,
    },
    /// One of the document's automatic styles, which an edit can copy.
    Automatic {
        markup: String,
    },
    /// An automatic style that an edit made, which the document may not have yet.
    Made {
        markup: String,
    },
    Other,
}

struct StyleDefinition {
    parent: Option<String>,
    /// Sorted.
    properties: AttributePairs<'static>,
    origin: StyleOrigin,
}

impl StyleDefinition {
    fn read(style: &Element, origin: StyleOrigin, names: &Names) -> Self {
        let inner = style.inner();
        let tags = Tokens::new(inner).filter(Token::opens).map(|token| Tag::new(inner, &token));
        let mut properties: AttributePairs =
            tags.flat_map(|tag| names.attributes(&tag)).map(Pair::into_owned).collect();
        properties.sort();
        Self { parent: names.get(&style.tag, "style:parent-style-name"), properties, origin }
    }

    fn title(&self) -> Option<&str> {
        match &self.origin {
            StyleOrigin::Named { title } => Some(title),
            _ => None,
        }
    }

    fn automatic_markup(&self) -> Option<&str> {
        match &self.origin {
            StyleOrigin::Automatic { markup } | StyleOrigin::Made { markup } => Some(markup),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Styles {
    /// By [`Family`], and then by name.
    families: [BTreeMap<String, StyleDefinition>; 2],
}

impl Styles {
    pub fn learn(&mut self, text: &str, source: Source, names: &Names) {
        for list in Element::root(text).children() {
            let is_common = names.is(&list, "office:styles");
            if !is_common && !names.is(&list, "office:automatic-styles") {
                continue;
            }
            let names = names.within(&list);
            for style in list.children().filter(|style| names.is(style, "style:style")) {
                let names = names.within(&style);
                let get = |name| names.get(&style.tag, name);
                let Some(name) = get("style:name") else { continue };
                let family = match get("style:family").as_deref() {
                    Some("graphic") => Family::Graphic,
                    _ => Family::Text,
                };
                let origin = if is_common && family == Family::Text {
                    StyleOrigin::Named { title: get("style:display-name").unwrap_or(name.clone()) }
                } else if !is_common && source == Source::Document {
                    StyleOrigin::Automatic { markup: style.markup().to_owned() }
                } else {
                    StyleOrigin::Other
                };
                // A style that an edit made must be declared again after an undo.
                let known = self.get(family, &name).map(|known| &known.origin);
                if !matches!(known, Some(StyleOrigin::Made { .. })) {
                    let definition = StyleDefinition::read(&style, origin, &names);
                    self.families[family as usize].insert(name, definition);
                }
            }
        }
    }

    fn get(&self, family: Family, name: &str) -> Option<&StyleDefinition> {
        self.families[family as usize].get(name)
    }

    /// A style and then its parents, each with its name.
    fn lineage(
        &self,
        family: Family,
        name: Option<&str>,
    ) -> impl Iterator<Item = (&String, &StyleDefinition)> + use<'_> {
        let styles = &self.families[family as usize];
        let first = name.and_then(|name| styles.get_key_value(name));
        std::iter::successors(first, |(_, style)| styles.get_key_value(style.parent.as_ref()?))
            .take(MOST_PARENTS)
    }

    /// `inline` followed by what a style and its parents add to it.
    pub fn resolve<'a>(
        &self,
        family: Family,
        name: Option<&str>,
        inheritance: Inheritance,
        mut inline: AttributePairs<'a>,
    ) -> AttributePairs<'a> {
        let counts =
            |style: &&StyleDefinition| inheritance == Inheritance::All || style.title().is_none();
        let styles = self.lineage(family, name).map(|(_, style)| style).take_while(counts);
        for property in styles.flat_map(|style| &style.properties) {
            if value_in(&inline, &property.name).is_none() {
                inline.push(property.clone());
            }
        }
        inline
    }

    /// The style that a user chose, for text that has this style.
    pub fn named_style_of(&self, name: Option<&str>) -> Option<&str> {
        let mut lineage = self.lineage(Family::Text, name);
        lineage.find(|(_, style)| style.title().is_some()).map(|(name, _)| name.as_str())
    }

    /// The text styles that users choose, each with its title.
    pub fn named(&self) -> impl Iterator<Item = (&str, &str)> {
        let styles = self.families[Family::Text as usize].iter();
        styles.filter_map(|(name, style)| Some((name.as_str(), style.title()?)))
    }

    /// The automatic styles of our making: the name and the markup of each.
    pub fn made(&self) -> impl Iterator<Item = (&str, &str)> {
        self.families.iter().flatten().filter_map(|(name, style)| match &style.origin {
            StyleOrigin::Made { markup } => Some((name.as_str(), markup.as_str())),
            _ => None,
        })
    }

    /// The name of an automatic style with these properties.
    pub fn automatic(
        &mut self,
        family: Family,
        mut properties: AttributePairs,
        names: &Names,
    ) -> String {
        properties.sort();
        let name = name_for(family, None, &properties);
        if self.get(family, &name).is_none() {
            self.make(family, &name, style_markup(family, None, &properties, names), names);
        }
        name
    }

    /// The name of a style that is `base` as `edit` leaves it. Other nodes may use `base`, so the
    /// edit is made to a copy. `None` if the result says nothing.
    pub fn derive(
        &mut self,
        family: Family,
        base: Option<&str>,
        names: &Names,
        edit: impl FnOnce(&mut Patch),
    ) -> Option<String> {
        let markup = match base.and_then(|base| self.get(family, base)?.automatic_markup()) {
            Some(markup) => markup.to_owned(),
            None => style_markup(family, base, &[], names),
        };
        let spelling = Spelling::default();
        let mut style = Patch::new(markup, &spelling, "");
        edit(&mut style);
        let derived = StyleDefinition::read(&style.element(), StyleOrigin::Other, names);
        if derived.properties.is_empty() {
            return derived.parent;
        }
        let is_equal = |known: &StyleDefinition| {
            known.automatic_markup().is_some()
                && known.parent == derived.parent
                && known.properties == derived.properties
        };
        let mut known = self.families[family as usize].iter();
        if let Some((name, _)) = known.find(|(_, known)| is_equal(known)) {
            return Some(name.clone());
        }
        let name = name_for(family, derived.parent.as_deref(), &derived.properties);
        names.set(&mut style, "xml:id", None);
        self.make(family, &name, style.finish(), names);
        Some(name)
    }

    fn make(&mut self, family: Family, name: &str, markup: String, names: &Names) {
        let spelling = Spelling::default();
        let mut style = Patch::new(markup, &spelling, "");
        names.set(&mut style, "style:name", Some(name));
        let origin = StyleOrigin::Made { markup: style.text().to_owned() };
        let definition = StyleDefinition::read(&style.element(), origin, names);
        self.families[family as usize].insert(name.to_owned(), definition);
    }
}

/// Equal styles get equal names, so that two people who make one can merge their work.
fn name_for(family: Family, parent: Option<&str>, sorted_properties: &[Pair]) -> String {
    let mut words = vec![family.name(), parent.unwrap_or_default()];
    words.extend(sorted_properties.iter().flat_map(|pair| [&*pair.name, &*pair.value]));
    let hash = xxhash_rust::xxh3::xxh3_64(words.join("\0").as_bytes());
    format!("fm-{:012x}", hash >> 16)
}

/// A style that has no name yet.
fn style_markup(
    family: Family,
    parent: Option<&str>,
    properties: &[Pair],
    names: &Names,
) -> String {
    let mut attributes = vec![pair("style:name", ""), pair("style:family", family.name())];
    attributes.extend(parent.map(|parent| pair("style:parent-style-name", parent)));
    names.element("style:style", &attributes, &names.element(family.properties(), properties, ""))
}
