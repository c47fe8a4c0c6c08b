//! `grep`'s queries, and what a mistyped command line is told.

use crate::Sandbox;

#[test]
fn grep_ignores_accents_only_when_asked() {
    Sandbox::new()
        .expect("foldmap add a.mm 1 Café", 0, "1.3")
        .expect("foldmap grep cafe a.mm", 1, "")
        .expect("foldmap grep --ignore-accents cafe a.mm", 0, "a.mm:1.3:/Atlas/Café")
        .expect("foldmap grep --ignore-accents --regex '^cafe$' a.mm", 0, "/Atlas/Café");
}

#[test]
fn a_malformed_query_is_an_error_and_not_an_empty_result() {
    Sandbox::new()
        .expect("foldmap grep 'venue OR' a.mm", 2, "OR needs a term on each side")
        .expect("foldmap grep 'cost>fifty' a.mm", 2, "compare with a number or a date")
        .expect("foldmap grep 'cost!=60' a.mm", 2, "write -name=value")
        .expect("foldmap convert a.mm - --to csv --query 'venue OR'", 2, "OR needs a term")
        .expect("foldmap convert a.mm - --to csv --query 'cost>fifty'", 2, "compare with a number")
        .expect("foldmap grep 'cost>50' a.mm", 1, "")
        .expect("foldmap set a.mm 1.2 --text 'cost>fifty'", 0, "")
        .expect("foldmap grep 'cost>fifty' a.mm", 0, "a.mm:1.2:");
}

#[test]
fn a_mistyped_subcommand_suggests_the_right_one() {
    Sandbox::new()
        .expect("foldmap gerp venue a.mm", 2, "did you mean `foldmap grep`?")
        .expect("foldmap chek a.mm --strict", 2, "did you mean `foldmap check`?")
        .expect("foldmap confg", 2, "did you mean `foldmap config`?")
        .expect("foldmap a.mm b.mm", 2, "Usage:")
        .expect("cp a.mm gerp && foldmap gerp", 0, "Launch");
}
