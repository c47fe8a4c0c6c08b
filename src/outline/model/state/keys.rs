//! The key to an unlocked branch.

use crate::outline::model::dialect::{Cipher, Seal};
use crate::outline::model::refusal::Refusal;
use std::sync::{Arc, Mutex, PoisonError};

/// Encrypting the same children twice gives different bytes. So that a save changes only what the
/// user changed, the key remembers ciphertexts and gives them again.
pub(in crate::outline) struct BranchKey {
    seal: Arc<dyn Seal>,
    /// At most two: the first that there was, and the latest.
    known: Mutex<Vec<KnownCiphertext>>,
}

struct KnownCiphertext {
    /// The markup of each child.
    children: Vec<String>,
    ciphertext: String,
}

impl BranchKey {
    /// For a new password.
    pub fn new(seal: Arc<dyn Seal>) -> Self {
        Self { seal, known: Mutex::default() }
    }

    /// For children that were just decrypted from `ciphertext`.
    pub fn decrypted(seal: Arc<dyn Seal>, children: Vec<String>, ciphertext: String) -> Self {
        Self { seal, known: Mutex::new(vec![KnownCiphertext { children, ciphertext }]) }
    }

    pub fn cipher(&self) -> Cipher {
        self.seal.cipher()
    }

    pub fn encrypt(&self, children: Vec<String>) -> Result<String, Refusal> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(same) = known.iter().find(|known| known.children == children) {
            return Ok(same.ciphertext.clone());
        }
        let ciphertext = self.seal.seal(&children)?;
        known.truncate(1);
        known.push(KnownCiphertext { children, ciphertext: ciphertext.clone() });
        Ok(ciphertext)
    }
}
