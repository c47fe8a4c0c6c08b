//! Keys, and the tables that give them a meaning.

pub mod key;
pub mod table;
