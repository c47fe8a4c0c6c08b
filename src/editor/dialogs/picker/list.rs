//! A fixed list of choices, each with a value.

use super::ranking::Ranking;
use super::{Choice, Choices, Picked};
use crate::editor::{Editor, Outcome};
use crate::outline::Document;
use anyhow::Context;

type ChooseValue<T> = Box<dyn FnOnce(&mut Editor, T) -> Outcome>;

pub struct FixedList<T> {
    choices: Vec<Choice>,
    values: Vec<T>,
    ranking: Ranking,
    choose: ChooseValue<T>,
}

impl<T> FixedList<T> {
    pub fn new(
        choices: impl IntoIterator<Item = (Choice, T)>,
        choose: impl FnOnce(&mut Editor, T) -> Outcome + 'static,
    ) -> Self {
        let (choices, values) = choices.into_iter().unzip();
        Self { choices, values, ranking: Ranking::default(), choose: Box::new(choose) }
    }
}

impl<T> Choices for FixedList<T> {
    fn search(&mut self, typed: &str) {
        self.ranking.restart(typed);
    }

    fn work(&mut self, _: &Document) {
        let choices = &self.choices;
        self.ranking.work(
            choices.len(),
            |at| Some(&choices[at].label),
            |at| choices[at].detail.clone(),
        );
    }

    fn is_busy(&self) -> bool {
        self.ranking.seen < self.choices.len()
    }

    fn loaded(&self) -> usize {
        self.choices.len()
    }

    fn matches(&self) -> usize {
        self.ranking.matches
    }

    fn choice(&self, rank: usize, _: &str) -> Option<Choice> {
        Some(self.choices[self.ranking.index(rank)?].clone())
    }

    fn choose(mut self: Box<Self>, editor: &mut Editor, rank: usize, _: Picked) -> Outcome {
        let index = self.ranking.index(rank).context("nothing is chosen")?;
        (self.choose)(editor, self.values.swap_remove(index))
    }
}
