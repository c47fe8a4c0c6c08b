//! The outline: what nodes say and how they change, whatever format holds them.

mod compare;
mod edit;
mod find;
mod model;

pub use crate::xml::{NodeId, NodeSet, Position, is_illegal};
pub use compare::matching::Matching;
pub use compare::{diff, merge};
pub use edit::arrange::Spot;
pub use edit::branch::{Branch, Report};
pub use edit::changes::Change;
pub use edit::clip::Clip;
pub use edit::prose;
pub use edit::summary::Group;
pub use edit::transaction::Transaction;
pub use find::query::{Pattern, Query, duration};
pub use find::search::Scan;
pub use find::{address, check};
pub use model::abilities::{Abilities, Clues, MarkupNames, Roots, Sightings};
pub use model::appearance::{AttributeSet, MapInfo, NamedStyle};
pub use model::content::*;
pub use model::dialect::*;
pub use model::direction::Direction;
pub use model::document::Document;
pub use model::field::{Field, FieldValue};
pub use model::package::{Entries, Entry, PackageEntry};
pub use model::refusal::Refusal;
pub use model::time::{format_time, now};
pub use model::{icons, layout};
