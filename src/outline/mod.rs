//! The outline: what nodes say and how they change, whatever format holds them.
//!
//! Each folder uses only those before it: `model`, `edit`, `find`, `compare`. Inside them a name is
//! imported from the file that defines it. The rest of the crate imports it from here.

mod compare;
mod edit;
mod find;
mod model;

pub use crate::xml::{NodeId, NodeSet, Position, is_illegal};
pub use compare::matching::Matching;
pub use compare::{diff, merge};
pub use edit::branch::{Branch, BranchNode};
pub use edit::changes::Change;
pub use edit::clip::Clip;
pub use edit::prose;
pub use edit::spot::Spot;
pub use edit::transaction::Transaction;
pub use find::condition::QueryError;
pub use find::pattern::Pattern;
pub use find::query::Query;
pub use find::search::Scan;
pub use find::{address, check, values};
pub use model::abilities::{Abilities, Clues, FixedAttribute, MarkupNames, Roots};
pub use model::connector::{Arrowheads, Connector, ConnectorAt, RemoteConnector};
pub use model::content::{
    Attribute, Brief, CHECKED, CloneRef, Content, Edit, Look, Prose, Side, Sides, UNCHECKED,
};
pub use model::dialect::{Cipher, Dialect, Merging, Part, Seal, Unsealed};
pub use model::direction::Direction;
pub use model::document::{ChangeCount, Document};
pub use model::feature::Feature;
pub use model::field::{Field, FieldValue};
pub use model::limits::FIELD_LIMIT;
pub use model::map_info::{
    AttributeSet, BranchColours, LevelStyles, MapInfo, NamedStyle, Registry, ShownAttributes,
};
pub use model::package::{Entries, PackageEntry};
pub use model::pattern::date::Moment;
pub use model::property::{AS_TYPED, Properties, Property, ValueRange};
pub use model::refusal::Refusal;
pub use model::report::Report;
pub use model::stored_file::{FileEdit, StoredFile};
pub use model::summary::Group;
pub use model::time::{When, format_time, now};
pub use model::typed::{Datum, TypedValue};
pub use model::{condition, formula, icons, layout, uri};
