//! Why a foreign file could not be read.

use crate::xml::{Position, ScanError};

#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    #[error(transparent)]
    Xml(#[from] ScanError),
    #[error("{0}: a quotation mark in this outline is never closed")]
    Unquoted(Position),
    #[error("content.json: {0}")]
    Json(#[from] serde_json::Error),
    #[error("nodes nest deeper than the limit of 1,000 levels")]
    TooDeep,
}
