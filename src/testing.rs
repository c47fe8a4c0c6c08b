//! Runs a property over the same cases every time, and leaves no file behind.

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

const CASE_COUNT_VARIABLES: [&str; 2] = ["FOLDMAP_SEEDS", "PROPTEST_CASES"];

/// Panics with the smallest input that it can find for which `property` fails.
#[track_caller]
pub fn check<S: Strategy>(
    usual_cases: u32,
    inputs: S,
    property: impl Fn(S::Value) -> TestCaseResult,
) {
    let requested = CASE_COUNT_VARIABLES.iter().find_map(|name| std::env::var(name).ok());
    let config = Config {
        cases: requested.map_or(usual_cases, |cases| cases.parse().expect("a number of cases")),
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        max_shrink_iters: 2000,
        ..Config::default()
    };
    if let Err(failure) = TestRunner::new(config).run(&inputs, property) {
        panic!("{failure}");
    }
}
