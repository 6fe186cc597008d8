//! No module of the library imports itself through others, between folders or inside one.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module's path from the crate's root.
type Module = Vec<String>;

/// The paths that a `use` tree names.
fn paths(tree: &str) -> Vec<Module> {
    let words =
        |text: &str| text.split("::").filter_map(|word| word.split_whitespace().next()).map(String::from).collect();
    let Some((head, inner)) = tree.split_once('{') else { return vec![words(tree)] };
    let mut depth = 0;
    let branches = inner.trim_end().strip_suffix('}').unwrap().split(|letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ',' && depth == 0
    });
    branches.flat_map(paths).map(|tail| [words(head), tail].concat()).collect()
}

/// Each module's imports from this crate. Tests may import what they like.
fn read(folder: &Path, module: &Module, imports: &mut BTreeMap<Module, Vec<Module>>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_string();
        let own = if name == "mod" { module.clone() } else { [&module[..], std::slice::from_ref(&name)].concat() };
        if path.is_dir() && name != "tests" {
            read(&path, &own, imports);
        } else if path.is_file() && name != "tests" {
            let source = fs::read_to_string(&path).unwrap();
            let trees = source.split("\nuse ").skip(1).map(|rest| rest.split_once(';').unwrap().0);
            let absolute = |path: Module| match path.iter().take_while(|word| *word == "super").count() {
                0 => (path.first()? == "crate").then(|| path[1..].to_vec()),
                up => Some([&own[..own.len() - up], &path[up..]].concat()),
            };
            let found = trees.flat_map(paths).filter_map(absolute).collect();
            imports.insert(own, found);
        }
    }
}

#[test]
fn imports_have_no_circle() {
    let mut imports = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &vec![], &mut imports);
    // An import is an edge between the two siblings in which the paths part.
    let mut edges = BTreeSet::new();
    for (from, to) in imports.iter().flat_map(|(from, all)| all.iter().map(move |to| (from, to))) {
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        if shared < from.len().min(to.len()) && imports.contains_key(&to[..=shared]) {
            edges.insert((from[..=shared].join("::"), to[..=shared].join("::")));
        }
    }
    assert!(edges.len() > 300, "only {} imports were found", edges.len());
    loop {
        let (before, sources, targets): (_, BTreeSet<_>, BTreeSet<_>) = (
            edges.len(),
            edges.iter().map(|edge| edge.0.clone()).collect(),
            edges.iter().map(|edge| edge.1.clone()).collect(),
        );
        edges.retain(|(from, to)| targets.contains(from) && sources.contains(to));
        if edges.len() == before {
            break;
        }
    }
    assert!(edges.is_empty(), "{edges:#?}");
}
