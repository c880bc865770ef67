//! The modules of the library and of the command import one another in one direction only.
//!
//! Each path in the source is followed through any re-exports to the file that defines it. A circle
//! is looked for among the entries of each folder, where a folder stands for all that is in it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The names from the root of a crate down.
type Route = Vec<String>;
type Graph = BTreeMap<Route, BTreeSet<Route>>;

/// Words, `::`, and single marks, up to the unit tests and without the comments.
fn tokens(source: &str) -> Vec<String> {
    let code = source.split("\nmod tests {").next().unwrap();
    let lines = code.lines().map(|line| line.split("//").next().unwrap());
    let mut spaced = String::new();
    for mark in Vec::from_iter(lines).join(" ").chars() {
        match mark {
            ':' | '_' => spaced.push(mark),
            _ if mark.is_alphanumeric() => spaced.push(mark),
            _ => spaced.extend([' ', mark, ' ']),
        }
    }
    let spaced = spaced.replace("::", " :: ");
    spaced.split_whitespace().map(String::from).collect()
}

/// Adds each path of the tree, such as `a::{b, c::d}`, that `rest` starts with.
fn read_tree(rest: &mut &[String], mut route: Route, found: &mut Vec<Route>) {
    while let Some(token) = rest.split_off_first() {
        if token == "{" {
            while rest[0] != "}" {
                read_tree(rest, route.clone(), found);
                *rest = &rest[rest
                    .iter()
                    .position(|end| end == "," || end == "}")
                    .unwrap()..];
                *rest = &rest[usize::from(rest[0] == ",")..];
            }
            *rest = &rest[1..];
            return;
        }
        match token.as_str() {
            "crate" => route.clear(),
            "super" => _ = route.pop(),
            "self" => {}
            _ => route.push(token.clone()),
        }
        if rest.first().is_none_or(|next| next != "::") {
            break;
        }
        *rest = &rest[1..];
    }
    found.push(route);
}

/// For each module, the paths that it names.
struct Crate(BTreeMap<Route, Vec<Route>>);

impl Crate {
    fn new(sources: &BTreeMap<Route, String>) -> Self {
        let paths_in = |module: &Route| {
            let (tokens, mut found) = (tokens(&sources[module]), Vec::new());
            let mut rest = &tokens[..];
            while let [first, second, ..] = rest {
                let child = [module, std::slice::from_ref(first)].concat();
                let is_own = first == "crate" || first == "super" || sources.contains_key(&child);
                if is_own && second == "::" {
                    read_tree(&mut rest, module.clone(), &mut found);
                } else {
                    // A later part of another path starts none of its own.
                    rest = &rest[if first == "::" { 2 } else { 1 }..];
                }
            }
            found
        };
        Self(
            sources
                .keys()
                .map(|module| (module.clone(), paths_in(module)))
                .collect(),
        )
    }

    /// The module that defines what `path` names.
    fn home(&self, path: &[String]) -> Route {
        let depth = (0..=path.len()).rfind(|&depth| self.0.contains_key(&path[..depth]));
        let (module, item) = path.split_at(depth.unwrap());
        let reexported = self.0[module].iter().find(|other| {
            let is_below = other.len() > module.len() + 1 && other.starts_with(module);
            is_below && other.last() == item.first()
        });
        reexported.map_or(module.to_vec(), |other| self.home(other))
    }

    /// A file that imports from its own `mod.rs` makes no circle with it.
    fn circle(&self) -> Option<Vec<String>> {
        let mut entries = Graph::new();
        for (from, paths) in &self.0 {
            for to in paths.iter().map(|path| self.home(path)) {
                let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
                if shared < from.len().min(to.len()) {
                    let (from, to) = (from[..=shared].to_vec(), to[..=shared].to_vec());
                    entries.entry(from).or_default().insert(to);
                }
            }
        }
        circle_in(entries)
    }
}

fn circle_in(mut graph: Graph) -> Option<Vec<String>> {
    let leads_nowhere =
        |graph: &Graph, from: &Route| !graph[from].iter().any(|to| graph.contains_key(to));
    while let Some(end) = graph
        .keys()
        .find(|from| leads_nowhere(&graph, from))
        .cloned()
    {
        graph.remove(&end);
    }
    let mut trail = vec![graph.keys().next()?];
    loop {
        let next = graph[trail[trail.len() - 1]]
            .iter()
            .find(|to| graph.contains_key(*to))?;
        if let Some(start) = trail.iter().position(|&seen| seen == next) {
            return Some(
                trail[start..]
                    .iter()
                    .map(|route| route.join("::"))
                    .collect(),
            );
        }
        trail.push(next);
    }
}

fn gather(folder: &Path, module: &[String], sources: &mut BTreeMap<Route, String>) {
    for path in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let route = match name {
            "bin" | "tests" => continue,
            "lib" | "main" | "mod" => module.to_vec(),
            _ => [module, &[name.to_string()]].concat(),
        };
        if path.is_dir() {
            gather(&path, &route, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(route, fs::read_to_string(&path).unwrap());
        }
    }
}

#[test]
fn no_modules_import_one_another_in_a_circle() {
    for folder in ["src", "src/bin/gizmo"] {
        let mut sources = BTreeMap::new();
        gather(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join(folder),
            &[],
            &mut sources,
        );
        assert!(sources.len() > 20);
        assert_eq!(Crate::new(&sources).circle(), None, "in {folder}");
    }
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let circle_with = |last: &str| {
        let files = [
            ("", ""),
            ("a", "pub use one::One;"),
            ("a one", "use crate::b::{self, Bee};"),
            ("a two", "use super::{One, three::{Three as Other}};"),
            ("a three", last),
            ("b", ""),
            ("c", "use crate::a::One;"),
        ];
        let source = |(route, text): (&str, &str)| {
            (
                route.split_whitespace().map(String::from).collect(),
                text.to_string(),
            )
        };
        Crate::new(&files.map(source).into())
            .circle()
            .map(|circle| circle.join(" "))
    };
    assert_eq!(circle_with("use super::One; // super::two"), None);
    assert_eq!(
        circle_with("fn f() { super::two::g() }").unwrap(),
        "a::three a::two"
    );
    assert_eq!(circle_with("use crate::{b, c::Sea};").unwrap(), "a c");
}
