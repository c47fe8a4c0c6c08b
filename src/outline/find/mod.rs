//! Finding nodes: by address, by query, and by what is wrong with them.

pub mod address;
pub mod check;
pub mod pattern;
mod prefilter;
pub mod query;
pub mod search;
#[cfg(test)]
pub mod tests;
