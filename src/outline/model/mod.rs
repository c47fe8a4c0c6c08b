//! The document, a node's fields, and what the outline asks of a format.
//!
//! Start with `content` (what a node says), `dialect` (what a format provides) and `document`.
//! `state` has the data that a document keeps beside its tree. The files named after a topic
//! answer questions about it, and `edit` changes it.

pub mod abilities;
pub mod appearance;
pub mod clones;
pub mod condition;
pub mod connector;
pub mod content;
pub mod dialect;
pub mod direction;
pub mod document;
pub mod emoji;
pub mod encryption;
pub mod feature;
pub mod field;
pub mod folds;
pub mod formula;
pub mod icons;
pub mod inner_ids;
pub mod layout;
pub mod limits;
pub mod links;
pub mod map_info;
pub mod mirrors;
pub mod node_path;
pub mod package;
pub mod pattern;
pub mod property;
pub mod refusal;
pub mod remote;
pub mod report;
pub mod shown;
pub mod snapshot;
pub mod state;
pub mod stored_file;
pub mod styling;
pub mod summary;
pub mod time;
pub mod typed;
pub mod unread;
pub mod uri;
pub mod vocabulary;
