//! The document, a node's fields, and what the outline asks of a format.

pub mod abilities;
pub mod appearance;
pub mod content;
pub mod dialect;
pub mod direction;
pub mod document;
pub mod field;
pub mod folds;
pub mod icons;
pub mod layout;
pub mod links;
pub mod package;
pub mod refusal;
pub mod time;
pub mod vocabulary;
