//! Every change to a document, and the history that takes it back.

pub mod arrange;
pub mod attach;
pub mod branch;
pub mod changes;
pub mod clip;
pub mod clones;
pub mod encryption;
pub mod history;
pub mod indexes;
pub mod join;
pub mod maps;
pub mod mirrors;
pub mod namespaces;
pub mod prose;
pub mod remote;
pub mod setters;
pub mod settings;
pub mod settle;
pub mod spot;
pub mod summary;
#[cfg(test)]
mod tests;
pub mod transaction;
