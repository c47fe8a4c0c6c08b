//! Repeating measurements, and printing them as ratios.

use anyhow::Result;

pub const RUNS: usize = 3;
pub const MIB: f64 = (1 << 20) as f64;

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn median_of_runs(measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    let values: Vec<f64> = std::iter::repeat_with(measure).take(RUNS).collect::<Result<_>>()?;
    Ok(median(values))
}

/// Each subject's samples. The subjects take turns, so that noise falls on all alike.
pub fn take_turns<Subject, Sample, const N: usize>(
    mut subjects: [Subject; N],
    rounds: usize,
    mut measure: impl FnMut(&mut Subject) -> Result<Sample>,
) -> Result<[Vec<Sample>; N]> {
    let mut samples = std::array::from_fn(|_| Vec::new());
    for _ in 0..rounds {
        for (subject, samples) in subjects.iter_mut().zip(&mut samples) {
            samples.push(measure(subject)?);
        }
    }
    Ok(samples)
}

/// Our figure and the one that it is compared with, in the unit that they are printed in.
pub struct Ratio {
    ours: f64,
    theirs: f64,
    unit: &'static str,
}

impl Ratio {
    pub fn of_seconds(ours: f64, theirs: f64) -> Self {
        Self { ours: ours * 1e3, theirs: theirs * 1e3, unit: "ms" }
    }

    pub fn of_output(our_bytes: f64, their_bytes: f64) -> Self {
        Self { ours: our_bytes, theirs: their_bytes, unit: "B" }
    }

    pub fn of_memory(our_bytes: f64, their_bytes: f64) -> Self {
        Self { ours: our_bytes / MIB, theirs: their_bytes / MIB, unit: "MiB" }
    }

    pub fn report(&self, what: &str, target: f64) {
        let verdict = if self.ours / self.theirs > target { "  MISSED" } else { "" };
        println!("{}  (at most {target}){verdict}", self.row(what));
    }

    pub fn report_without_target(&self, what: &str) {
        println!("{}", self.row(what));
    }

    fn row(&self, what: &str) -> String {
        let Self { ours, theirs, unit } = self;
        format!("  {what:<44} {ours:>8.2} / {theirs:>8.2} {unit:<3} = {:>5.2}", ours / theirs)
    }
}
