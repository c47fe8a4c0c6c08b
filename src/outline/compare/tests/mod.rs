//! Matching, diff and merge, each as tables of cases.

mod diff;
mod disputes;
mod matching;
mod merge_fields;
mod merge_file;
mod merge_prose;
mod merge_structure;
mod settling;
