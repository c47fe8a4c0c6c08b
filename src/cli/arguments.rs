//! The command line. Help, completions and the man page are all made from this.

use crate::formats::OutputFormat;
use crate::outline::Attribute;
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

const EXAMPLES: &str = "\
NODE is a position (1.3.2), an ID (#ID_12) or a path of texts (/Atlas/Launch).
A FILE of - is standard input or output.

Examples:
  foldmap                                    pick a map, or take the tour
  foldmap plans.mm                           edit; ? lists the keys
  foldmap cat plans.mm /Atlas --depth 2      print a branch
  foldmap add plans.mm /Atlas/Inbox 'Call the venue' --icon bell
  foldmap set plans.mm 1.3 --note - < minutes.txt
  foldmap grep 'is:todo owner=me' ~/maps
  foldmap convert plans.mm plans.html

Exit status:
  0  success
  1  damage, a difference or a conflict was found, or grep found no match
  2  an error";

/// A terminal outliner for Freeplane and FreeMind mind maps and ErgoNotes documents
#[derive(Parser)]
#[command(name = "foldmap", bin_name = "foldmap", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    /// The file to edit, or a folder to pick one from; if it does not exist, a new document is started
    pub file: Option<PathBuf>,
    /// Open it read-only
    #[arg(short = 'R', long)]
    pub read_only: bool,
    /// Draw with ASCII alone: no box lines or emoji
    #[arg(long)]
    pub ascii: bool,
    /// Start at this node
    #[arg(long, requires = "file")]
    pub node: Option<String>,
    #[command(subcommand)]
    pub command: Option<CliCommand>,
}

#[derive(Subcommand)]
pub enum CliCommand {
    /// Print the outline, including folded branches
    Cat(CatArguments),
    /// Change one node
    Set(SetArguments),
    /// Add a node, or an indented outline from standard input, and print its position
    Add(AddArguments),
    /// Remove a node and everything under it
    Rm(RemoveArguments),
    /// Find nodes in files and folders, with the editor's filter language
    Grep(GrepArguments),
    /// Report damage, repeated IDs and dangling links as file:line:column: message
    Check(CheckArguments),
    /// Write a document in another format, or export it
    Convert(ConvertArguments),
    /// List the nodes that were added, removed, moved or changed
    Diff(DiffArguments),
    /// Merge two versions of a file, node by node and field by field
    Merge(MergeArguments),
    /// Make git diff and merge maps with foldmap, in this repository
    GitSetup,
    /// Print the default settings, with comments
    Config {
        /// Print where the config file goes instead
        #[arg(long)]
        path: bool,
    },
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

#[derive(Args, Default)]
pub struct PasswordOptions {
    /// Open encrypted branches with the passwords in this file, one to a line
    #[arg(long, value_name = "FILE")]
    pub password_file: Option<PathBuf>,
}

#[derive(Args, Default)]
pub struct CatArguments {
    pub file: PathBuf,
    /// Print only this branch
    pub node: Option<String>,
    /// Print every field, as JSON
    #[arg(long)]
    pub json: bool,
    /// Print only N levels below the top
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// Print notes, details, attributes and links too
    #[arg(long)]
    pub notes: bool,
    #[command(flatten)]
    pub passwords: PasswordOptions,
}

#[derive(Args)]
#[group(id = "fields")]
pub struct FieldOptions {
    /// Set the text
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// Set the note; - reads it from standard input, and '' removes it
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub note: Option<String>,
    /// Set the link; '' removes it
    #[arg(long, value_name = "L")]
    pub link: Option<String>,
    /// Set the attribute of that name, or add it
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_attribute)]
    pub attr: Vec<Attribute>,
    /// Remove every attribute of that name
    #[arg(long, value_name = "NAME")]
    pub unset_attr: Vec<String>,
    /// Add an icon
    #[arg(long, value_name = "NAME")]
    pub icon: Vec<String>,
    /// Remove an icon
    #[arg(long, value_name = "NAME")]
    pub unset_icon: Vec<String>,
    /// Fold the node
    #[arg(long, conflicts_with = "unfold")]
    pub fold: bool,
    /// Unfold the node
    #[arg(long)]
    pub unfold: bool,
}

#[derive(Args)]
#[command(mut_group("fields", |group| group.required(true)))]
pub struct SetArguments {
    pub file: PathBuf,
    pub node: String,
    #[command(flatten)]
    pub fields: FieldOptions,
    #[command(flatten)]
    pub passwords: PasswordOptions,
}

#[derive(Args)]
pub struct AddArguments {
    pub file: PathBuf,
    /// The NODE to add under; / adds at the top of the outline
    pub parent: String,
    /// The new node's text; if it is - or left out, an outline is read from standard input
    #[arg(id = "words", value_name = "TEXT")]
    pub words: Option<String>,
    #[command(flatten)]
    pub fields: FieldOptions,
    #[command(flatten)]
    pub passwords: PasswordOptions,
}

#[derive(Args)]
pub struct RemoveArguments {
    pub file: PathBuf,
    pub node: String,
    #[command(flatten)]
    pub passwords: PasswordOptions,
}

#[derive(Args)]
pub struct GrepArguments {
    /// Words, "a phrase", icon:idea, #tag, owner=me, cost>50, due<fri, has:note, is:todo, modified:7d, -negated, a OR b
    #[arg(allow_hyphen_values = true)]
    pub pattern: String,
    /// Files, and folders to search through
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Take PATTERN as one regular expression
    #[arg(short = 'E', long)]
    pub regex: bool,
    /// Let a letter with no accent match that letter with any
    #[arg(long)]
    pub ignore_accents: bool,
    /// Print the matches as a JSON array
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub passwords: PasswordOptions,
}

#[derive(Args)]
pub struct CheckArguments {
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Exit with 1 for warnings too
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
pub struct ConvertArguments {
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    #[arg(value_name = "OUT")]
    pub output: PathBuf,
    #[arg(long, value_name = "FORMAT", value_parser = parse_format, help = format!("The format to write, instead of the one that OUT's extension names: {}", format_names()))]
    pub to: Option<OutputFormat>,
    /// Replace OUT if it exists
    #[arg(long)]
    pub force: bool,
    /// Export only this branch
    #[arg(long)]
    pub node: Option<String>,
    /// For CSV: export only the nodes that match this search
    #[arg(long)]
    pub query: Option<String>,
    /// For Markdown: make the first N levels headings [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(..=6))]
    pub headings: Option<u8>,
    /// Write nothing, and fail, if anything would be lost
    #[arg(long)]
    pub strict: bool,
    /// Put the map's local images into the package
    #[arg(long)]
    pub embed_images: bool,
    #[command(flatten)]
    pub passwords: PasswordOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ColourChoice {
    Auto,
    Always,
    Never,
}

#[derive(Args)]
#[command(override_usage = "foldmap diff [OPTIONS] <OLD> <NEW>")]
pub struct DiffArguments {
    pub old: PathBuf,
    // Git leaves it out for a file that has an unsettled conflict.
    pub new: Option<PathBuf>,
    /// The rest of what git passes to a diff driver.
    #[arg(hide = true)]
    pub from_git: Vec<PathBuf>,
    /// Print the differences as JSON
    #[arg(long)]
    pub json: bool,
    /// Report folds too
    #[arg(long)]
    pub folds: bool,
    /// Report created and modified times too
    #[arg(long)]
    pub times: bool,
    /// When to use colour
    #[arg(long, alias = "color", value_name = "WHEN", default_value = "auto")]
    pub colour: ColourChoice,
}

#[derive(Args)]
pub struct MergeArguments {
    pub base: PathBuf,
    pub ours: PathBuf,
    pub theirs: PathBuf,
    /// Write the result here instead of to OURS
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Run as git's merge driver: a file that is not a map is merged line by line
    #[arg(long, conflicts_with = "output")]
    pub git: bool,
    /// With --git: the file's name in the repository, for messages
    #[arg(long, requires = "git")]
    pub name: Option<PathBuf>,
}

fn parse_attribute(text: &str) -> Result<Attribute, &'static str> {
    match text.split_once('=') {
        Some((name, value)) if !name.is_empty() => Ok(Attribute::new(name, value)),
        _ => Err("write it as NAME=VALUE"),
    }
}

pub fn format_names() -> String {
    OutputFormat::names().collect::<Vec<_>>().join(", ")
}

fn parse_format(name: &str) -> Result<OutputFormat, String> {
    OutputFormat::named(name).ok_or_else(|| format!("use one of {}", format_names()))
}
