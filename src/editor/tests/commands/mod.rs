//! Each command as a document, keys, and what they lead to.

mod arrange;
mod changes;
mod clipboard;
mod edit;
mod encrypt;
mod fields;
mod file;
mod find;
mod fold;
mod format;
mod freeplane;
mod gather;
mod links;
mod marks;
mod motion;
mod package;
mod screen;
mod starts;
mod typing;
mod undo;
mod write_mode;

use super::Bench;
use crate::editor::{Config, commands};
use starts::*;

pub struct Case {
    pub command: &'static str,
    /// XML, or an outline in the short notation.
    pub start: &'static str,
    pub keys: &'static str,
    /// The rows in view afterwards.
    pub outline: &'static str,
    /// Part of [`Bench::said`].
    pub said: &'static str,
}

const ALL_CASES: &[&[Case]] = &[
    arrange::CASES,
    changes::CASES,
    clipboard::CASES,
    edit::CASES,
    encrypt::CASES,
    fields::CASES,
    file::CASES,
    find::CASES,
    fold::CASES,
    format::CASES,
    gather::CASES,
    links::CASES,
    marks::CASES,
    motion::CASES,
    package::CASES,
    screen::CASES,
    typing::CASES,
    undo::CASES,
    write_mode::CASES,
];

#[track_caller]
fn check(cases: &[Case]) {
    let mut failures = String::new();
    for Case { command, start, keys, outline, said } in cases {
        let mut bench = Bench::new(start);
        bench.keys(keys);
        if bench.outline() != *outline || !bench.said().contains(said) {
            failures += &format!("{command}: {keys}\nwanted {outline} and {said:?}\n");
            failures += &format!("got    {}\n{}\n", bench.outline(), bench.said());
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn every_command_has_a_case_and_keys_of_its_own() {
    let keymap = Config::default().keymap();
    for command in commands::all() {
        let how = keymap.how(command.name);
        let runs_it = |case: &Case| case.command == command.name && case.keys.contains(&how);
        assert!(ALL_CASES.iter().copied().flatten().any(runs_it), "{} with {how}", command.name);
        assert_eq!(keymap.spell(command.name), command.keys.join(" "));
        for keys in keymap.keys(command.name) {
            assert_eq!(keymap.command(&keys.0).unwrap().name, command.name);
        }
    }
}
