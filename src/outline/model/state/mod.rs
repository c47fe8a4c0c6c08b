//! What a document keeps beside its tree. These are plain data, and know nothing of the document.

pub mod clones;
pub mod folds;
pub mod history;
pub mod keys;
pub mod links;
pub mod saved;
pub mod styles;
