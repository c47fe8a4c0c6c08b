//! What a map says about all its nodes, and how one node looks once styles are applied.

use crate::outline::*;

#[derive(Clone, Debug, Default)]
pub struct MapInfo {
    pub styles: Vec<NamedStyle>,
    /// Whether level styles are on, and if so whether leaves get them too.
    pub level_styles: Option<bool>,
    pub attribute_sets: Vec<AttributeSet>,
    /// Whether only the attribute names of those sets may be used.
    pub restricts_names: bool,
    pub tags: Vec<String>,
    /// The ID of the node that the cursor was on.
    pub cursor: Option<String>,
    /// Names, each with a node's ID.
    pub bookmarks: Vec<(String, String)>,
}

#[derive(Clone, Debug, Default)]
pub struct NamedStyle {
    pub key: String,
    /// The name to offer, if it is a style for users to choose.
    pub title: Option<String>,
    /// The depth that it is the automatic style of.
    pub level: Option<usize>,
    pub is_default: bool,
    pub look: Look,
    pub icons: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct AttributeSet {
    pub name: String,
    pub values: Vec<String>,
    pub is_restricted: bool,
}

/// Children past this many are not looked at for a tally or a number, to keep each frame quick.
const MOST_COUNTED: usize = 1000;

impl Document {
    pub(in crate::outline) fn read_map_info(&mut self) {
        let root = self.roots().next().map(|root| self.own(root)).unwrap_or_default();
        self.info = self.dialect.map_info(&self.own(NodeId::DOCUMENT), &root);
    }

    pub fn info(&self) -> &MapInfo {
        &self.info
    }

    fn styles_of<'a>(
        &'a self,
        node: NodeId,
        content: &'a Content,
    ) -> impl Iterator<Item = &'a NamedStyle> {
        let styles = &self.info.styles;
        let keys = content.style.iter().chain(&content.further_styles);
        let named = keys.filter_map(|key| styles.iter().find(|style| style.key == *key));
        let has_level =
            self.info.level_styles.is_some_and(|on_leaves| on_leaves || self.has_children(node));
        let depth = has_level.then(|| self.depth(node));
        let level =
            styles.iter().filter(move |style| style.level.is_some() && style.level == depth);
        named.chain(level).chain(styles.iter().filter(|style| style.is_default))
    }

    /// For each property the first that is set: the node's, its styles', its level's, the default.
    pub fn look(&self, node: NodeId, content: &Content) -> Look {
        self.styles_of(node, content).fold(content.look, |look, style| look.or(&style.look))
    }

    /// The icons that the node's styles give it.
    pub fn style_icons<'a>(
        &'a self,
        node: NodeId,
        content: &'a Content,
    ) -> impl Iterator<Item = &'a String> {
        self.styles_of(node, content).flat_map(|style| &style.icons)
    }

    /// The automatic number of a node that has one, such as "2.1".
    pub fn number(&self, node: NodeId) -> String {
        let is_numbered =
            |&node: &NodeId| self.look(node, &self.content(node)).numbered == Some(true);
        let rank = |node| {
            let earlier = std::iter::successors(Some(node), |&node| self.previous_sibling(node));
            match earlier.clone().nth(MOST_COUNTED) {
                Some(_) => "#".to_owned(),
                None => earlier.filter(is_numbered).count().to_string(),
            }
        };
        let mut ranks: Vec<_> = self.lineage(node).take_while(is_numbered).map(rank).collect();
        ranks.reverse();
        ranks.join(".")
    }

    /// How many children are ticked, and how many have a tick box, if any has.
    pub fn tally(&self, node: NodeId) -> Option<(usize, usize)> {
        let is_countable = self.abilities().is_rich
            && (self.descendant_count(node) <= MOST_COUNTED
                || self.children(node).nth(MOST_COUNTED).is_none());
        let may_tick = |&child: &NodeId| self.own_contains(self.holder(child), CHECKED);
        let ticks = self
            .children(node)
            .take_while(|_| is_countable)
            .filter(may_tick)
            .filter_map(|child| self.content(child).tick());
        Some(ticks.fold((0, 0), |(done, all), tick| (done + usize::from(tick), all + 1)))
            .filter(|&(_, all)| all > 0)
    }

    /// Refuses a row that the map's restricted sets do not allow.
    pub fn check_attribute(&self, row: &Attribute) -> Result<(), Refusal> {
        let sets = &self.info.attribute_sets;
        match sets.iter().find(|set| set.name == row.name) {
            None if self.info.restricts_names => {
                let names: Vec<_> = sets.iter().map(|set| set.name.as_str()).collect();
                Err(Refusal::because(format!(
                    "this map allows only the attributes {}",
                    names.join(", ")
                )))
            }
            Some(set) if set.is_restricted && !set.values.contains(&row.value) => Err(
                Refusal::because(format!("{} must be one of: {}", row.name, set.values.join(", "))),
            ),
            _ => Ok(()),
        }
    }

    /// The rows of the node's attribute table. A format with fixed attributes always shows all.
    pub fn attribute_rows(&self, node: NodeId) -> Vec<Attribute> {
        let (content, fixed) = (self.content(node), self.abilities().fixed_attributes);
        let row = |&(name, values): &(&str, &[&str])| {
            let stated = content.attributes.iter().find(|row| row.name == name).cloned();
            let fallback = values.first().copied().or(content.icons.first().map(String::as_str));
            stated.unwrap_or_else(|| Attribute::new(name, fallback.unwrap_or_default()))
        };
        if fixed.is_empty() { content.attributes } else { fixed.iter().map(row).collect() }
    }
}
