//! The document, a node's fields, and what the outline asks of a format.

pub mod appearance;
pub mod content;
pub mod dialect;
pub mod document;
pub mod folds;
pub mod icons;
pub mod layout;
pub mod links;
pub mod vocabulary;
