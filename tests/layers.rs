//! Checks the layers that docs/architecture.md describes, by reading the paths in the source.

use regex::Regex;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each layer may use only those before it.
const LAYERS: &[&str] = &[
    "progress",
    "parallel",
    "platform",
    "xml",
    "text",
    "outline::model",
    "outline::edit",
    "outline::find",
    "outline::compare",
    "outline",
    "formats",
    "storage",
    "library",
    "editor",
    "tui",
    "cli",
];

/// What a layer must not name, although the order of layers allows it.
struct Ban {
    layer: &'static str,
    paths: &'static [&'static str],
}

const ANY_ONE_FORMAT: &[&str] = &["formats::freeplane", "formats::ergonotes", "formats::proposal"];

const BANS: &[Ban] = &[
    Ban { layer: "storage", paths: ANY_ONE_FORMAT },
    Ban { layer: "editor", paths: ANY_ONE_FORMAT },
    Ban { layer: "tui", paths: ANY_ONE_FORMAT },
    Ban { layer: "tui", paths: &["xml"] },
];

/// For each module, such as `xml::tree`, the modules that it names.
type Imports = BTreeMap<String, BTreeSet<String>>;

fn is_within(module: &str, outer: &str) -> bool {
    module.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

fn parent(module: &str) -> &str {
    module.rsplit_once("::").map_or("", |(parent, _)| parent)
}

fn join(outer: &str, inner: &str) -> String {
    if outer.is_empty() { inner.to_owned() } else { format!("{outer}::{inner}") }
}

/// The code of every module under `folder`, without its tests and comments.
fn read_modules(folder: &Path, module: &str, found: &mut BTreeMap<String, String>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if matches!(name, "tests" | "testing" | "fuzzing" | "lib" | "main") {
            continue;
        }
        let inner = if name == "mod" { module.to_owned() } else { join(module, name) };
        if path.is_dir() {
            read_modules(&path, &inner, found);
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        let code = lines.filter(|line| !line.trim_start().starts_with("//"));
        found.insert(inner, code.collect::<Vec<_>>().join("\n"));
    }
}

/// The full paths that start with `crate::` or `super::` in a module's code. `a::{b, c}` is two.
fn paths_in(module: &str, code: &str) -> Vec<String> {
    let pattern = Regex::new(r"(\(in )?\b((?:crate|super)(?:::\w+)*)(?:::\{([^}]*)\})?").unwrap();
    let mut paths = Vec::new();
    for found in pattern.captures_iter(code) {
        let is_visibility = found.get(1).is_some();
        if is_visibility {
            continue;
        }
        let mut path = module.to_owned();
        for segment in found[2].split("::") {
            path = match segment {
                "crate" => String::new(),
                "super" => parent(&path).to_owned(),
                _ => join(&path, segment),
            };
        }
        match found.get(3) {
            Some(list) => paths.extend(list.as_str().split(',').map(|end| join(&path, end.trim()))),
            None => paths.push(path),
        }
    }
    paths
}

fn imports() -> Imports {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut modules);
    let module_of = |path: String| modules.keys().rfind(|module| is_within(&path, module)).cloned();
    let mut imports = Imports::new();
    for (module, code) in &modules {
        let named = paths_in(module, code).into_iter().filter_map(module_of);
        imports.insert(module.clone(), named.collect());
    }
    imports
}

fn layer_of(module: &str) -> usize {
    let layer = LAYERS.iter().position(|layer| is_within(module, layer));
    layer.unwrap_or_else(|| panic!("{module} is in no layer"))
}

/// A chain of imports from the last module of `chain` back to the first. A folder's `mod.rs` holds
/// what its files share, so their imports of it are not followed.
fn close_circle<'a>(
    imports: &'a Imports,
    chain: &mut Vec<&'a str>,
    seen: &mut BTreeSet<&'a str>,
) -> bool {
    let last = chain[chain.len() - 1];
    for next in imports[last].iter().filter(|next| !is_within(last, next)) {
        chain.push(next);
        if next == chain[0] || (seen.insert(next) && close_circle(imports, chain, seen)) {
            return true;
        }
        chain.pop();
    }
    false
}

#[test]
fn paths_are_read_in_full() {
    let code = "use super::{a, b::C};\npub(in crate::x) fn f() { crate::xml::tree::g() }";
    assert_eq!(paths_in("text::rich", code), ["text::a", "text::b::C", "xml::tree::g"]);
}

#[test]
fn each_layer_uses_only_those_before_it() {
    let mut faults = Vec::new();
    for (module, named) in imports() {
        for other in named {
            let is_banned = |ban: &Ban| {
                is_within(&module, ban.layer)
                    && ban.paths.iter().any(|path| is_within(&other, path))
            };
            if layer_of(&other) > layer_of(&module) || BANS.iter().any(is_banned) {
                faults.push(format!("{module} uses {other}"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_files_import_each_other() {
    let imports = imports();
    let mut circles = Vec::new();
    for module in imports.keys() {
        let mut chain = vec![module.as_str()];
        if close_circle(&imports, &mut chain, &mut BTreeSet::new()) {
            circles.push(chain.join(" uses "));
        }
    }
    assert!(circles.is_empty(), "{circles:#?}");
}
