//! The manual's key reference, which is made from the tables that the editor runs on.

use crate::editor::commands;
use crate::editor::dialogs::key_sections;
use crate::editor::keymap::VIM_KEYS;
use crate::editor::keys::key::{Key, Sequence};

const INTRODUCTION: &str = "\
# Keys and commands

<!-- Made from the command table: FOLDMAP_WRITE_DOCS=1 cargo test -->

Every command is in the palette (`:`), under its name and its other names, and can be given a key in
the [config file](config.md).
";

const VIM_INTRODUCTION: &str = "
## With `preset = \"vim\"`

A number before a command is a count: `5j` goes down five rows, `3dd` cuts three siblings, and `12G`
goes to the twelfth row. These keys take the place of the defaults that they clash with.

| Keys | Command |
|---|---|
";

fn as_code(words: &[&str]) -> String {
    words.iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(" ")
}

fn key_reference() -> String {
    let mut page = String::from(INTRODUCTION);
    for topic in commands::TOPICS {
        page += &format!("\n## {}\n\n", topic.title);
        page += "| Keys | Command | What it does | Other names |\n|---|---|---|---|\n";
        for command in topic.commands() {
            let keys = as_code(command.keys);
            let aliases = command.aliases.join(", ");
            page +=
                &format!("| {keys} | `{}` | {} | {aliases} |\n", command.name, command.description);
        }
    }
    for section in key_sections() {
        page += &format!("\n## {}\n\n| Keys | What they do |\n|---|---|\n", section.title);
        for row in section.rows {
            page += &format!("| {} | {} |\n", as_code(row.keys), row.description);
        }
    }
    page += VIM_INTRODUCTION;
    for (keys, command) in VIM_KEYS {
        page += &format!("| `{}` | `{command}` |\n", Sequence::parse(keys).unwrap());
    }
    page
}

/// Run with `FOLDMAP_WRITE_DOCS=1` to write the page anew.
#[test]
fn the_key_reference_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    if std::env::var_os("FOLDMAP_WRITE_DOCS").is_some() {
        std::fs::write(path, key_reference()).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"), key_reference());
}

#[test]
fn each_key_of_a_dialog_exists_and_has_one_meaning() {
    for section in key_sections() {
        let mut seen = std::collections::HashSet::new();
        for name in section.rows.iter().flat_map(|row| row.keys) {
            assert!(seen.insert(Key::parse(name).unwrap()), "{}: {name}", section.title);
        }
    }
}
