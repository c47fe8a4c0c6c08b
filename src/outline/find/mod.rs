//! Finding nodes: by address, by query, and by what is wrong with them.

mod accents;
pub mod address;
pub mod check;
mod comparison;
pub mod condition;
pub mod pattern;
mod prefilter;
pub mod query;
pub mod search;
#[cfg(test)]
pub mod tests;
pub mod values;
