//! Three-way merge by node and field.
//!
//! *Ours* and *theirs* are two versions that came from one *base*. Each is matched with the base,
//! which tells which of our nodes is which of theirs. Then whatever they changed is done again in
//! our document, as one transaction: so what neither side touched keeps its bytes, and an editor
//! can undo what came in. Where both changed the same thing, nothing is lost: ours stays, and a
//! marker node beside it holds theirs.
//!
//! ```text
//! base        ours          theirs        merged
//! Atlas       Atlas         Atlas         Atlas
//!   Venue       Town hall     Press         Press            they moved it, we gave it a child
//!   Press       Press         Library         Radio
//!                 Radio                     Town hall        both renamed Venue
//!                                           CONFLICT: text changed on both sides. …
//!                                             Library
//! ```

mod adopt;
mod conflict;
mod disputes;
mod fields;
mod file;
mod marker;
mod markup;
mod merged;
mod prose;
mod removals;
mod settle;
mod structure;
mod three_way;
mod versions;

pub use markup::differing_parts;
pub use merged::Merged;
pub use settle::Winner;

use crate::outline::compare::merge::versions::Versions;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::xml::NodeId;

impl Document {
    /// Brings in what changed from `base` to `theirs`, as one undo step.
    pub fn merge(
        &mut self,
        base: &Document,
        theirs: &Document,
        cursor: Option<NodeId>,
    ) -> Result<Merged, Refusal> {
        let format = self.abilities().key;
        if base.abilities().key != format || theirs.abilities().key != format {
            return Err(Refusal::because("the versions are in different formats"));
        }
        let mut merged = Merged::default();
        self.transact(cursor, |ours| {
            merged = run(Versions::new(base, ours, theirs)?)?;
            Ok(cursor)
        })?;
        self.read_map_info();
        Ok(merged)
    }
}

fn run(mut versions: Versions) -> Result<Merged, Refusal> {
    // This asks what we changed, so it comes before their changes are mixed in.
    let removals = removals::find(&versions)?;
    file::merge(&mut versions)?;
    fields::merge(&mut versions)?;
    structure::merge(&mut versions)?;
    removals::apply(&mut versions, &removals)?;
    structure::leave_encrypted_nodes(&mut versions)?;
    removals::doubt_lookalikes(&mut versions);
    structure::separate_unequal_clones(versions.ours);
    versions.ours.renew_clashing_secret_ids()?;
    versions.mark_conflicts()
}
