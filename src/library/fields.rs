//! Reading and setting what a node says.

use super::error::Error;
use super::{Node, Outline};
use crate::outline::{Attribute, Content, Edit, Feature, Prose, icons, prose};

fn owned(names: &[impl AsRef<str>]) -> Vec<String> {
    names.iter().map(|name| name.as_ref().to_owned()).collect()
}

impl Outline {
    fn content(&self, node: &Node) -> Result<Content, Error> {
        Ok(self.document.content(self.id(node)?))
    }

    fn edit(&mut self, node: &Node, edit: Edit) -> Result<(), Error> {
        self.change(node, |change, node| change.edit(node, edit))
    }

    fn set_prose(&mut self, node: &Node, field: Prose, words: &str) -> Result<(), Error> {
        let losses =
            self.change(node, |change, node| prose::set_words(change, node, field, words))?;
        self.warnings.extend(losses);
        Ok(())
    }

    /// A node's text, without formatting.
    pub fn text(&self, node: &Node) -> Result<String, Error> {
        Ok(self.content(node)?.text.plain())
    }

    /// Sets a node's text. Words that stay the same keep their formatting. Any that is lost is
    /// named by [`Self::take_warnings`].
    pub fn set_text(&mut self, node: &Node, text: &str) -> Result<(), Error> {
        // A text that is only a picture reads as empty, and writing that back would remove it.
        if text.is_empty() && self.text(node)?.is_empty() {
            return Ok(());
        }
        self.set_prose(node, Prose::Text, text)
    }

    /// A node's note, without formatting.
    pub fn note(&self, node: &Node) -> Result<Option<String>, Error> {
        Ok(self.content(node)?.note.map(|note| note.plain()))
    }

    /// Sets a node's note, as [`Self::set_text`] does its text. An empty note removes it.
    pub fn set_note(&mut self, node: &Node, note: &str) -> Result<(), Error> {
        self.set_prose(node, Prose::Note, note)
    }

    /// A node's details, without formatting.
    pub fn details(&self, node: &Node) -> Result<Option<String>, Error> {
        Ok(self.content(node)?.details.map(|details| details.plain()))
    }

    /// Sets a node's details, as [`Self::set_text`] does its text. Empty details are removed.
    pub fn set_details(&mut self, node: &Node, details: &str) -> Result<(), Error> {
        self.set_prose(node, Prose::Details, details)
    }

    /// The names and values of a node's attributes, in order. A name may come more than once.
    pub fn attributes(&self, node: &Node) -> Result<Vec<(String, String)>, Error> {
        let rows = self.content(node)?.attributes;
        Ok(rows.into_iter().map(|row| (row.name, row.value)).collect())
    }

    /// Sets the first attribute of that name, or adds one.
    pub fn set_attribute(&mut self, node: &Node, name: &str, value: &str) -> Result<(), Error> {
        self.change(node, |change, node| change.set_attribute(node, &Attribute::new(name, value)))
    }

    /// Removes every attribute of that name.
    pub fn remove_attribute(&mut self, node: &Node, name: &str) -> Result<(), Error> {
        let mut rows = self.content(node)?.attributes;
        rows.retain(|row| row.name != name);
        self.edit(node, Edit::Attributes(rows))
    }

    /// The names of a node's icons, such as `idea` or `checked`.
    pub fn icons(&self, node: &Node) -> Result<Vec<String>, Error> {
        Ok(self.content(node)?.icons)
    }

    /// Sets all of a node's icons. An emoji, or a name in another case, gets Freeplane's name.
    /// To remove them all, pass `&[] as &[&str]`.
    pub fn set_icons(&mut self, node: &Node, names: &[impl AsRef<str>]) -> Result<(), Error> {
        let present = self.icons(node)?;
        let mut names = owned(names);
        let mut warnings = Vec::new();
        if self.document.holds(Feature::Icons) {
            for name in names.iter_mut().filter(|name| !present.contains(name)) {
                *name = icons::name_for(name);
                warnings.extend(icons::warning(name));
            }
        }
        self.edit(node, Edit::Icons(names))?;
        self.warnings.extend(warnings);
        Ok(())
    }

    /// A node's link: a web address, a path, or `#` and another node's ID.
    pub fn link(&self, node: &Node) -> Result<Option<String>, Error> {
        Ok(self.content(node)?.link)
    }

    /// Sets a node's link. An empty link removes it.
    pub fn set_link(&mut self, node: &Node, link: &str) -> Result<(), Error> {
        let link = if link.is_empty() { None } else { Some(link.to_owned()) };
        self.edit(node, Edit::Link(link))
    }

    /// A node's tags.
    pub fn tags(&self, node: &Node) -> Result<Vec<String>, Error> {
        Ok(self.content(node)?.tags)
    }

    /// Sets all of a node's tags. To remove them all, pass `&[] as &[&str]`.
    pub fn set_tags(&mut self, node: &Node, tags: &[impl AsRef<str>]) -> Result<(), Error> {
        self.edit(node, Edit::Tags(owned(tags)))
    }

    /// Whether the file says that a node is folded.
    pub fn is_folded(&self, node: &Node) -> Result<bool, Error> {
        Ok(self.document.stored_fold(self.id(node)?))
    }

    /// Folds a node, or unfolds it.
    pub fn set_folded(&mut self, node: &Node, is_folded: bool) -> Result<(), Error> {
        self.change(node, |change, node| change.store_fold(node, is_folded))
    }

    /// A node's ID in the file, if it has one.
    pub fn id_of(&self, node: &Node) -> Result<Option<String>, Error> {
        Ok(self.document.brief(self.id(node)?).id)
    }

    /// A node's ID. It is given one now if it has none, or shares it with an earlier node.
    pub fn ensure_id(&mut self, node: &Node) -> Result<String, Error> {
        self.change(node, |change, node| change.ensure_id(node))
    }
}
