//! Addresses, queries and checks, each as a table of cases.

mod address;
mod check;
pub mod notation;
mod query;
