//! `--password-file`: the passwords to try on locked branches.

use super::arguments::PasswordOptions;
use super::input::read_text;
use crate::outline::{Document, NodeId};
use anyhow::{Result, bail, ensure};
use std::path::Path;

pub struct Passwords(Vec<String>);

impl Passwords {
    pub fn read(options: &PasswordOptions) -> Result<Self> {
        let Some(path) = &options.password_file else { return Ok(Self(Vec::new())) };
        let text = read_text(path)?;
        // Space at the ends of a line may be part of the password, or a slip.
        let candidates = text.lines().flat_map(|line| [line, line.trim()]);
        let mut passwords: Vec<_> =
            candidates.filter(|line| !line.is_empty()).map(String::from).collect();
        passwords.dedup();
        ensure!(!passwords.is_empty(), "{}: it holds no password", path.display());
        Ok(Self(passwords))
    }

    /// Unlocks every branch that it can, inner ones too. It fails if there are locked branches
    /// and the passwords open none of them.
    pub fn unlock(&self, document: &mut Document, path: &Path) -> Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        let mut has_unlocked = false;
        let mut last_refusal = None;
        // Unlocking adds nodes, so each step is found afresh.
        let mut next = document.roots().next();
        while let Some(node) = next {
            for password in &self.0 {
                if !document.is_locked(node) {
                    break;
                }
                match document.unlock(node, password) {
                    Ok(()) => has_unlocked = true,
                    Err(refusal) => last_refusal = Some(refusal),
                }
            }
            next = document
                .first_child(node)
                .or_else(|| document.after_branch(node, NodeId::DOCUMENT));
        }
        match last_refusal {
            Some(refusal) if !has_unlocked => bail!("{}: {refusal}", path.display()),
            _ => Ok(()),
        }
    }
}
