//! A branch that is being dragged with the mouse, and where it would land.

use super::{Editor, Outcome};
use crate::outline::{NodeId, Refusal, Transaction};
use crate::text;

/// So much of each node's text is quoted in the message.
const LONGEST_TITLE: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Landing {
    pub relation: Relation,
    pub node: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Above,
    Below,
    Under,
}

impl Landing {
    fn receive(self, change: &mut Transaction, nodes: &[NodeId]) -> Result<(), Refusal> {
        let spot = match self.relation {
            Relation::Above => change.spot_above(self.node),
            Relation::Below => change.spot_below(self.node),
            Relation::Under => change.spot_under(self.node),
        };
        change.move_to(nodes, spot)
    }
}

impl Editor {
    /// The branch, or all the marked branches if it is one of them.
    fn dragged_with(&self, node: NodeId) -> anyhow::Result<Vec<NodeId>> {
        self.check_writable()?;
        if self.view.marks.contains(&node) { self.selected_branches() } else { Ok(vec![node]) }
    }

    /// Shows where the branch would land, or says why it cannot.
    pub fn aim_drag(&mut self, node: NodeId, landing: Option<Landing>) -> Outcome {
        let nodes = self.dragged_with(node)?;
        let Some(landing) = landing.filter(|landing| !nodes.contains(&landing.node)) else {
            return Ok(());
        };
        self.document.preview(|change| landing.receive(change, &nodes).map(|()| None), |_| ())?;
        self.landing = Some(landing);
        self.say(format!("let go to move it {}", self.describe_landing(landing)))
    }

    pub fn drop_dragged(&mut self, node: NodeId, landing: Landing) -> Outcome {
        let nodes = self.dragged_with(node)?;
        self.change_and_go(|change| landing.receive(change, &nodes).map(|()| Some(node)))?;
        self.say(format!("moved {}", self.describe_landing(landing)))
    }

    fn describe_landing(&self, landing: Landing) -> String {
        let relation = match landing.relation {
            Relation::Above => "above",
            Relation::Below => "below",
            Relation::Under => "under",
        };
        format!("{relation} {}", text::shorten(&self.document.title(landing.node), LONGEST_TITLE))
    }
}
