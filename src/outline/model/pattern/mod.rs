//! The patterns in which a map shows values. They are Java's: `#0.00`, `dd MMMM yyyy`, `Name: %s`.
//! Names of months and the decimal point are English, where Java follows the user's locale.

pub mod date;
pub mod number;
pub mod printf;
mod quoting;
