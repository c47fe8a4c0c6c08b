//! How a node appears, given its styles and the nodes around it.

use crate::outline::model::abilities::Roots;
use crate::outline::model::content::{Content, Look};
use crate::outline::model::document::Document;
use crate::outline::model::feature::Feature;
use crate::outline::model::map_info::MapInfo;
use crate::outline::model::property::Property;
use crate::xml::{NodeId, SLOT};
use std::cell::OnceCell;

/// Children past this many are not looked at for a tally or a number, to keep each frame quick.
const MOST_COUNTED: usize = 1000;

/// Of a node's children, how many are ticked and how many have a tick box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TickCount {
    pub done: usize,
    pub total: usize,
}

impl Document {
    pub(in crate::outline) fn read_map_info(&mut self) {
        let maps = match self.abilities().roots {
            Roots::OnePerMap => self.own(NodeId::DOCUMENT).matches(SLOT).count().max(1),
            Roots::One | Roots::Any => 1,
        };
        self.infos = vec![OnceCell::new(); maps];
        // A dialect may learn from this how to read the nodes.
        self.info();
    }

    /// That of the first map.
    pub fn info(&self) -> &MapInfo {
        self.info_at(self.roots().next())
    }

    /// That of the map that a node is in.
    pub fn info_of(&self, node: NodeId) -> &MapInfo {
        if self.infos.len() == 1 {
            return self.info();
        }
        let root = self.map_root_of(node);
        self.info_at(root.or(self.roots().next()))
    }

    fn info_at(&self, root: Option<NodeId>) -> &MapInfo {
        let run = root.and_then(|root| self.place(root)).map_or(0, |place| place.run as usize);
        self.infos[run.min(self.infos.len() - 1)].get_or_init(|| {
            let root = root.map(|root| self.own(root)).unwrap_or_default();
            self.dialect.map_info(&self.own(NodeId::DOCUMENT), &root, run)
        })
    }

    /// For each property the first that is set: the node's, and then that of each of its styles.
    pub fn look(&self, node: NodeId, content: &Content) -> Look {
        let styles = self.styles_of(node, content).into_iter();
        let mut look = styles.fold(content.look, |look, style| look.or(&style.look));
        // Freeplane numbers neither end of a summary group.
        if content.is_summary || content.starts_group {
            look.numbered = None;
        }
        look
    }

    /// The node's value for a property, or else that of its strongest style that has one.
    pub fn property<'a>(
        &'a self,
        node: NodeId,
        content: &'a Content,
        property: Property,
    ) -> Option<&'a String> {
        content.properties.get(&property).or_else(|| {
            let mut styles = self.styles_of(node, content).into_iter();
            styles.find_map(|style| style.properties.get(&property))
        })
    }

    /// The icons that the node's styles give it.
    pub fn style_icons<'a>(
        &'a self,
        node: NodeId,
        content: &'a Content,
    ) -> impl Iterator<Item = &'a String> {
        self.styles_of(node, content).into_iter().flat_map(|style| &style.icons)
    }

    /// The automatic number of a numbered node, such as "2.1". A root's is empty. What is under a
    /// summary is counted as if it were under the summary's parent.
    pub fn number(&self, node: NodeId) -> String {
        let is_numbered =
            |&node: &NodeId| self.look(node, &self.content(node)).numbered == Some(true);
        let rank = |node| {
            if self.siblings_before(node).take(MOST_COUNTED).count() == MOST_COUNTED {
                return "#".to_owned();
            }
            let earlier = self.siblings_before(node).filter(is_numbered).count();
            (earlier + 1).to_string()
        };
        let levels = self.lineage(node).filter(|&level| {
            !self.is_map_root(level) && (level == node || !self.content(level).is_summary)
        });
        let mut ranks: Vec<_> = levels.take_while(is_numbered).map(rank).collect();
        ranks.reverse();
        ranks.join(".")
    }

    /// `None` if no child has a tick box, or there are too many children to count.
    pub fn tick_count(&self, node: NodeId) -> Option<TickCount> {
        if !self.holds(Feature::Ticks) {
            return None;
        }
        if self.descendant_count(node) > MOST_COUNTED
            && self.children(node).nth(MOST_COUNTED).is_some()
        {
            return None;
        }
        let mut count = TickCount::default();
        for child in self.children(node) {
            if self.may_have(child, self.abilities().clues.tick)
                && let Some(is_ticked) = self.content(child).tick()
            {
                count.done += usize::from(is_ticked);
                count.total += 1;
            }
        }
        (count.total > 0).then_some(count)
    }
}
