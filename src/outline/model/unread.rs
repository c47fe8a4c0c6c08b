//! Counts what a document says beside the fields of its nodes, which no other format is given.

use crate::outline::model::document::Document;
use crate::outline::model::report::Report;
use crate::xml::NodeId;

impl Document {
    pub fn count_unread(&self, report: &mut Report) {
        let definitions = self.roots().map(|root| self.info_of(root).registry.sets.len());
        report.add(Report::LEFT_OUT, "attribute definition", definitions.sum());
        report.add(Report::LEFT_OUT, "connector", self.connectors_from_nowhere());
        self.dialect.count_unread(self.stored_file(), report);
    }

    /// How many connectors start at a node that is not there.
    pub fn connectors_from_nowhere(&self) -> usize {
        let holders = self.branch(NodeId::DOCUMENT);
        let remotes = holders.flat_map(|holder| self.dialect.remote_connectors(&self.own(holder)));
        remotes.filter(|remote| self.find_id(&remote.start).is_none()).count()
    }
}
