//! Encrypted branches.

use super::command::{Command, command};
use crate::editor::dialogs::{Choice, Entry, Picker};
use crate::editor::{Editor, Outcome};
use crate::outline::{Cipher, Feature, NodeId};
use anyhow::{Context, ensure};

pub const COMMANDS: &[Command] = &[
    command("unlock", &[], "Open an encrypted node with its password", unlock)
        .also(&["decrypt", "enter password"]),
    command("lock", &[], "Lock the encrypted branch again", lock),
    command("encrypt_branch", &[], "Encrypt this node's children", encrypt)
        .also(&["protect node with password"])
        .opening_field(),
    command("change_password", &[], "Change the password of an unlocked branch", |editor| {
        let node = unlocked(editor)?;
        ask_for_new_password(editor, node, editor.document.cipher(node).unwrap_or(Cipher::Aes))
    })
    .opening_field(),
    command("remove_password", &[], "Store an unlocked branch in clear from now on", |editor| {
        let node = unlocked(editor)?;
        editor.change(|change| change.remove_password(node))?;
        editor.say("the branch will be saved in clear")
    }),
];

/// The unlocked node that the cursor is on or in.
fn unlocked(editor: &Editor) -> anyhow::Result<NodeId> {
    editor
        .document
        .lineage(editor.cursor()?)
        .find(|&node| editor.document.is_unlocked(node))
        .context("the cursor is not in an unlocked branch")
}

fn unlock(editor: &mut Editor) -> Outcome {
    let node = editor.cursor()?;
    ensure!(editor.document.is_locked(node), "this node is not locked");
    if editor.document.content(node).ciphertext.is_some_and(|ciphertext| ciphertext.is_empty()) {
        return Ok(editor.document.unlock(node, "")?);
    }
    editor.open_dialog(Entry::password("Password", move |editor, password| {
        editor.document.unlock(node, &password)?;
        editor.say(format!("unlocked; {} locks it again", editor.how("lock")))
    }))
}

fn lock(editor: &mut Editor) -> Outcome {
    let node = unlocked(editor)?;
    let forgot_undo = editor.document.lock(node)?;
    editor.view.cursor = Some(node);
    editor.forget_recent_keys();
    editor.say(if forgot_undo {
        "locked; earlier changes can no longer be undone, since some were inside the branch"
    } else {
        "locked"
    })
}

fn encrypt(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    editor.document.can_hold(Feature::Encryption)?;
    ensure!(!editor.document.is_locked(node), "this node is encrypted already");
    let ciphers = [
        (Choice::new("AES", "strong; needs Freeplane 1.12.15 or later"), Cipher::Aes),
        (
            Choice::new("DES", "weak, and easily broken; any Freeplane or FreeMind opens it"),
            Cipher::Des,
        ),
    ];
    editor.open_dialog(Picker::new("Encrypt with", ciphers, move |editor, cipher| {
        ask_for_new_password(editor, node, cipher)
    }))
}

fn ask_for_new_password(editor: &mut Editor, node: NodeId, cipher: Cipher) -> Outcome {
    editor.check_writable()?;
    editor.open_dialog(Entry::password("New password", move |editor, password| {
        ensure!(!password.is_empty(), "a password cannot be empty; nothing changed");
        editor.open_dialog(Entry::password("The same again", move |editor, again| {
            ensure!(password == again, "the two passwords differ; nothing changed");
            editor.change(|change| change.set_password(node, &password, cipher))?;
            editor.checkpoint();
            editor.tell(
                "the branch will be saved encrypted; without the password it cannot be read again",
            );
            if editor.document.has_unsaved_secrets() {
                editor.tell("that save removes the file's earlier versions");
            }
            Ok(())
        }))
    }))
}
