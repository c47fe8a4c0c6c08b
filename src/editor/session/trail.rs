//! The places that the cursor jumped from, in this file and in others.

use super::WayBack;
use crate::editor::{Editor, Outcome};
use crate::outline::{NodeId, address};
use anyhow::bail;
use std::path::PathBuf;

const LONGEST_TRAIL: usize = 200;

/// Where a jump began.
pub enum Jump {
    Here(NodeId),
    /// In a document that has been left or read again since.
    Elsewhere {
        path: PathBuf,
        position: String,
    },
}

impl Editor {
    pub(in crate::editor) fn leave_trail(&mut self, from: Option<NodeId>) {
        self.trail.drain(..self.trail.len().saturating_sub(LONGEST_TRAIL));
        self.trail.extend(from.map(Jump::Here));
    }

    /// Moves the cursor so that `go_back` returns.
    pub(in crate::editor) fn jump_to(&mut self, node: NodeId) -> Outcome {
        self.leave_trail(self.view.cursor.filter(|&cursor| cursor != node));
        self.view.cursor = Some(node);
        Ok(())
    }

    /// Makes the trail outlast the present document.
    pub(super) fn detach_trail(&mut self) {
        let detach = |jump| match jump {
            Jump::Here(node) if self.document.is_attached(node) => Some(Jump::Elsewhere {
                path: self.file.path.clone()?,
                position: address::position(&self.document, node),
            }),
            Jump::Here(_) => None,
            elsewhere => Some(elsewhere),
        };
        self.trail = std::mem::take(&mut self.trail).into_iter().filter_map(detach).collect();
    }

    pub(in crate::editor) fn go_back(&mut self) -> Outcome {
        while let Some(jump) = self.trail.pop() {
            match jump {
                Jump::Here(node) => {
                    if self.document.is_attached(node) && self.view.cursor != Some(node) {
                        self.view.cursor = Some(node);
                        return Ok(());
                    }
                }
                Jump::Elsewhere { path, position } if self.file.is_same_file(&path) => {
                    return self.go_to_address(&position);
                }
                Jump::Elsewhere { path, position } => {
                    return self.open_path(path, Some(position), WayBack::Forget);
                }
            }
        }
        bail!("no jump to go back from")
    }
}
