//! Runs a property over the same cases every time, and leaves no file behind.

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

const CASE_COUNT_VARIABLES: [&str; 2] = ["FOLDMAP_SEEDS", "PROPTEST_CASES"];

/// For the `proptest!` macro.
pub fn config(usual_cases: u32) -> Config {
    let requested = CASE_COUNT_VARIABLES.iter().find_map(|name| std::env::var(name).ok());
    Config {
        cases: requested.map_or(usual_cases, |cases| cases.parse().expect("a number of cases")),
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        max_shrink_iters: 2000,
        ..Config::default()
    }
}

/// Panics with the smallest input that it can find for which `property` fails.
#[track_caller]
pub fn check<S: Strategy>(
    usual_cases: u32,
    inputs: S,
    property: impl Fn(S::Value) -> TestCaseResult,
) {
    if let Err(failure) = TestRunner::new(config(usual_cases)).run(&inputs, property) {
        panic!("{failure}");
    }
}
