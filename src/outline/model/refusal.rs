//! Why a change to a document was not made.

use crate::outline::model::feature::Feature;

/// Why a change was not made. Each message is one line for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("{format} cannot hold {}", feature.name())]
    Unsupported { format: &'static str, feature: Feature },
    #[error("{0}")]
    Invalid(String),
    /// Of a field or a node.
    #[error("{0}")]
    PastLimit(String),
    #[error("XML cannot hold the control character U+{:04X}", u32::from(*.0))]
    IllegalCharacter(char),
    #[error("a map has one root: it cannot be cut, moved or given siblings")]
    SingleRoot,
    #[error("that node is encrypted and locked; unlock it first")]
    Locked,
    #[error("wrong password")]
    WrongPassword,
    #[error("a node cannot go inside itself or its own clone")]
    IntoItself,
    #[error("nodes cannot nest deeper than 1,000 levels")]
    TooDeep,
    #[error("the document has grown too large; save it and open it again")]
    TooBig,
}

impl Refusal {
    pub fn because(reason: impl Into<String>) -> Self {
        Self::Invalid(reason.into())
    }
}
