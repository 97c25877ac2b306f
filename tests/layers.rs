//! The source keeps its shape: a layer imports only those above it, and no files form a circle.

use std::collections::BTreeMap;
use std::path::Path;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use syn::visit::{self, Visit};

const LAYERS: [&str; 13] = [
    "model", "lang", "format", "check", "referee", "solve", "synth", "policy", "play", "explain",
    "api", "tui", "cli",
];
/// The judges must not share the solvers' mistakes, and the solvers know nothing of files.
const MODEL_ONLY: [&str; 3] = ["check", "referee", "solve"];

/// Such as `["solve", "energy"]`.
type ModulePath = Vec<String>;

/// What one file mentions outside its tests.
#[derive(Default)]
struct File {
    mentions: Vec<ModulePath>,
    /// Each name that a `pub use` hands on, and where it comes from.
    exports: BTreeMap<String, ModulePath>,
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    attributes
        .iter()
        .filter_map(|attribute| attribute.meta.require_list().ok())
        .any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

fn leaves(tree: &syn::UseTree, prefix: &[String]) -> Vec<ModulePath> {
    let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
    match tree {
        syn::UseTree::Path(path) => leaves(&path.tree, &with(&path.ident)),
        syn::UseTree::Name(name) => vec![with(&name.ident)],
        syn::UseTree::Rename(rename) => vec![with(&rename.ident)],
        syn::UseTree::Glob(_) => vec![prefix.to_vec()],
        syn::UseTree::Group(group) => {
            group.items.iter().flat_map(|item| leaves(item, prefix)).collect()
        }
    }
}

impl Visit<'_> for File {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        if !is_for_tests(&module.attrs) {
            visit::visit_item_mod(self, module);
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        for path in leaves(&item.tree, &[]) {
            if let syn::Visibility::Inherited = item.vis {
                self.mentions.push(path);
            } else {
                self.exports.insert(path[path.len() - 1].clone(), path);
            }
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.mentions.push(path.segments.iter().map(|part| part.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

fn read_all(folder: &Path, module: &[String], files: &mut BTreeMap<ModulePath, File>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let inner = [module, std::slice::from_ref(&name)].concat();
        if ["tests", "lib", "main"].contains(&name.as_str()) {
            continue;
        }
        if path.is_dir() {
            read_all(&path, &inner, files);
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let mut file = File::default();
            file.visit_file(&syn::parse_file(&std::fs::read_to_string(&path).unwrap()).unwrap());
            files.insert(if name == "mod" { module.to_vec() } else { inner }, file);
        }
    }
}

/// The file that defines what `path` means in the file `from`. `None` for other crates' items.
fn resolve(
    files: &BTreeMap<ModulePath, File>,
    from: &[String],
    path: &[String],
) -> Option<ModulePath> {
    let mut module = from.to_vec();
    for (index, part) in path.iter().enumerate() {
        let child = [&module[..], std::slice::from_ref(part)].concat();
        match part.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            "self" => {}
            _ if files.contains_key(&child) => module = child,
            _ if index == 0 => return None,
            _ => {
                let origin = files.get(&module)?.exports.get(part);
                return origin
                    .map_or(Some(module.clone()), |origin| resolve(files, &module, origin));
            }
        }
    }
    Some(module)
}

/// Each file with a file that it imports, as `solve::energy`.
fn imports() -> Vec<(String, String)> {
    let mut files = BTreeMap::new();
    read_all(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut files);
    let mut imports = Vec::new();
    for (from, file) in &files {
        let targets = file.mentions.iter().filter_map(|path| resolve(&files, from, path));
        imports.extend(targets.filter(|to| to != from).map(|to| (from.join("::"), to.join("::"))));
    }
    imports.sort();
    imports.dedup();
    assert!(imports.len() > 500, "the imports were not understood: {imports:?}");
    imports
}

#[test]
fn a_layer_imports_only_those_above_it() {
    let rank = |file: &str| {
        let layer = file.split("::").next().unwrap();
        LAYERS.iter().position(|&known| known == layer).expect("a file outside the layers")
    };
    let is_wrong = |(from, to): &(String, String)| {
        let (from, to) = (rank(from), rank(to));
        to > from || (MODEL_ONLY.contains(&LAYERS[from]) && to != from && LAYERS[to] != "model")
    };
    let wrong: Vec<_> = imports().into_iter().filter(is_wrong).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_files_import_each_other() {
    let imports = imports();
    let graph: DiGraphMap<&str, ()> =
        imports.iter().map(|(from, to)| (from.as_str(), to.as_str())).collect();
    let circles: Vec<_> =
        kosaraju_scc(&graph).into_iter().filter(|files| files.len() > 1).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}
