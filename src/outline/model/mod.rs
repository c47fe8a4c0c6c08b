//! The document, a node's fields, and what the outline asks of a format.
//!
//! Start with `content` (what a node says), `dialect` (what a format provides) and `document`.
//! `state` has the data that a document keeps beside its tree. The files named after a topic
//! answer questions about it, and `edit` changes it.

pub mod abilities;
pub mod appearance;
pub mod clones;
pub mod content;
pub mod dialect;
pub mod direction;
pub mod document;
pub mod encryption;
pub mod field;
pub mod folds;
pub mod icons;
pub mod layout;
pub mod links;
pub mod map_info;
pub mod package;
pub mod refusal;
pub mod report;
pub mod snapshot;
pub mod state;
pub mod summary;
pub mod time;
pub mod vocabulary;
