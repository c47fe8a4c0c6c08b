//! The small language of the filter and of `grep`, as in `venue -is:done #home OR #errand`.
//!
//! A query is a list of clauses, and a node matches if it satisfies them all. A clause is one term,
//! or several joined by `OR`, of which one must hold.

use crate::outline::find::condition::{Condition, QueryError};
use crate::outline::find::pattern::Pattern;
use crate::outline::model::content::Content;
use crate::outline::model::document::Document;
use crate::xml::NodeId;

const OR: &str = "OR";
/// Operators in other languages, but plain words in this one.
const NOT_OPERATORS: [&str; 5] = ["AND", "NOT", "&&", "||", "|"];
const COMPARISONS: [&str; 10] = ["<", "<=", ">", ">=", "=", "==", "!=", "<>", "=<", "=>"];

#[derive(Clone, Debug)]
pub struct Query {
    clauses: Vec<Vec<Term>>,
    /// What is wrong with the query if its terms were not meant as text.
    doubts: Vec<QueryError>,
}

#[derive(Clone, Debug)]
enum Term {
    Required(Condition),
    /// Written with a `-` before it.
    Excluded(Condition),
}

impl From<Pattern> for Query {
    fn from(pattern: Pattern) -> Self {
        Self { clauses: vec![vec![Term::Required(Condition::Words(pattern))]], doubts: Vec::new() }
    }
}

impl Query {
    pub fn parse(text: &str) -> Result<Self, QueryError> {
        let words: Vec<_> = split_terms(text).collect();
        let mut query = Self { clauses: Vec::new(), doubts: Vec::new() };
        if text.matches('"').count() % 2 == 1 {
            query.doubts.push(QueryError::OpenQuote);
        }
        for clause in words.chunk_by(|&left, &right| left == OR || right == OR) {
            query.add_clause(clause, words.len())?;
        }
        Ok(query)
    }

    /// `words` are terms with `OR` between them, and `total` is how many the whole query has.
    fn add_clause(&mut self, words: &[&str], total: usize) -> Result<(), QueryError> {
        let mut doubts = Vec::new();
        let mut terms = Vec::new();
        if let [word] = *words {
            if total > 1 && NOT_OPERATORS.contains(&word) {
                doubts.push(QueryError::NoOperator(word.to_owned()));
            } else if total > 1 && COMPARISONS.contains(&word) {
                doubts.push(QueryError::SpacedComparison);
            }
            terms.push(Term::parse(word, &mut doubts)?);
        } else {
            for between in words.split(|&word| word == OR) {
                let [word] = *between else { return Err(QueryError::LoneOr) };
                if has_stray_bracket(word) {
                    return Err(QueryError::Bracket(word.to_owned()));
                }
                terms.push(Term::parse(word, &mut doubts)?);
            }
            // The other terms would find something, and so hide the mistake.
            if let Some(doubt) = doubts.pop() {
                return Err(doubt);
            }
        }
        self.clauses.push(terms);
        self.doubts.extend(doubts);
        Ok(())
    }

    /// Makes `cafe` find `café`, in each term that has no accent of its own.
    pub fn ignoring_accents(self) -> Self {
        let loosen = |terms: Vec<Term>| terms.into_iter().map(Term::ignoring_accents).collect();
        Self { clauses: self.clauses.into_iter().map(loosen).collect(), ..self }
    }

    /// For when nothing was found. `cost>fifty` may be text to find, but if no node has that text
    /// it is a faulty comparison, and this says so.
    pub fn check_meaning(&self) -> Result<(), QueryError> {
        self.doubts.first().cloned().map_or(Ok(()), Err)
    }

    pub fn matches(&self, document: &Document, node: NodeId) -> bool {
        let content = document.content(node);
        let holds = |term: &Term| term.holds(document, node, &content);
        self.clauses.iter().all(|terms| terms.iter().any(holds))
    }

    /// The patterns that a matching node may contain.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.clauses.iter().flatten().filter_map(|term| match term {
            Term::Required(condition) => condition.pattern(),
            Term::Excluded(_) => None,
        })
    }

    /// The patterns that every matching node contains.
    pub(super) fn required_patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.clauses.iter().filter_map(|terms| match terms.as_slice() {
            [Term::Required(Condition::Words(pattern))] => Some(pattern),
            _ => None,
        })
    }
}

impl Term {
    fn parse(word: &str, doubts: &mut Vec<QueryError>) -> Result<Self, QueryError> {
        match word.strip_prefix('-') {
            Some(rest) if !rest.is_empty() => Self::excluded(rest, doubts),
            _ => Ok(Self::Required(Condition::parse(word, doubts)?)),
        }
    }

    /// A mistake such as `-cost!=60` would match every node, so it cannot wait for an empty result.
    /// Others have a meaning that scripts may rely on: `-vector<int` is text, and `-size=<5` a value.
    fn excluded(term: &str, doubts: &mut Vec<QueryError>) -> Result<Self, QueryError> {
        let mut own_doubts = Vec::new();
        let condition = Condition::parse(term, &mut own_doubts)?;
        if ["!=", "<=", ">="].iter().any(|operator| term.contains(operator))
            && let Some(doubt) = own_doubts.pop()
        {
            return Err(doubt);
        }
        doubts.extend(own_doubts);
        Ok(Self::Excluded(condition))
    }

    fn ignoring_accents(self) -> Self {
        match self {
            Self::Required(condition) => Self::Required(condition.ignoring_accents()),
            Self::Excluded(condition) => Self::Excluded(condition.ignoring_accents()),
        }
    }

    fn holds(&self, document: &Document, node: NodeId, content: &Content) -> bool {
        match self {
            Self::Required(condition) => condition.holds(document, node, content),
            Self::Excluded(condition) => !condition.holds(document, node, content),
        }
    }
}

/// As at either end of `(a OR b)`.
fn has_stray_bracket(word: &str) -> bool {
    let is_opening = word.trim_start_matches('-').starts_with('(') && !word.contains(')');
    let is_closing = word.ends_with(')') && !word.contains('(');
    is_opening || is_closing
}

/// Splits at white space that is not between double quotes.
fn split_terms(text: &str) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let is_separator = move |c: char| {
        if c == '"' {
            is_quoted = !is_quoted;
        }
        c.is_whitespace() && !is_quoted
    };
    text.split(is_separator).filter(|term| !term.is_empty())
}
