//! A mistyped subcommand, which would otherwise be taken for the name of a new file.

use super::arguments::CliCommand;
use clap::Subcommand;
use clap::error::{ContextKind, ContextValue};
use std::path::Path;

/// Says which subcommand was probably meant. There is nothing to say of a file that exists, a name
/// with an extension or a folder, or a word unlike any subcommand.
pub fn subcommand_for(word: &Path) -> Option<String> {
    let name = word.to_str()?;
    if word.exists() || name.contains(['.', '/', '\\']) || name.starts_with('-') {
        return None;
    }
    // clap suggests nothing where a file may stand, so it is asked about a command line with none.
    let subcommands_only = CliCommand::augment_subcommands(clap::Command::new("foldmap"));
    let error = subcommands_only.try_get_matches_from(["foldmap", name]).err()?;
    let ContextValue::Strings(similar) = error.get(ContextKind::SuggestedSubcommand)? else {
        return None;
    };
    let likeliest = similar.last()?;
    Some(format!("{name} is not a file or a subcommand; did you mean `foldmap {likeliest}`?"))
}
