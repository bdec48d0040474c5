//! What a path names, by Rust's rules for types and modules.

use std::collections::HashSet;
use std::env;
use std::path::Path;

use super::foreign::{self, Foreign};
use super::items::{ItemPath, Kind};
use super::modules::{ItemId, ModuleId, Sources};
use super::{Result, Stop};
use crate::diagnostics;

#[derive(Clone)]
pub enum Target {
    Module(ModuleId),
    /// An enum, a struct, an alias or an envelope.
    Item(ItemId),
    Foreign(Foreign),
    Missing(Missing),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Missing {
    /// Such as "cannot find `Error` in `crate::billing` (src/billing.rs)".
    pub cause: String,
    /// Whether the real build may find it all the same, because a macro or a `cfg` is involved.
    pub may_exist: bool,
}

/// What one search for a name has met.
#[derive(Default)]
struct Search {
    /// Each module that was looked into, with the module that was looking. Globs may form cycles.
    visited: HashSet<(ModuleId, ModuleId)>,
    /// Globs of other crates, whose names cannot be listed.
    foreign_globs: Vec<Vec<String>>,
    /// Where an import of the name ended.
    dead_end: Option<Missing>,
    met_macro: bool,
    met_switched_off: bool,
    met_cycle: bool,
}

pub fn resolve(sources: &mut Sources, from: ModuleId, path: &ItemPath) -> Result<Target> {
    Resolver { sources, following: Vec::new() }.path(from, path)
}

struct Resolver<'a> {
    sources: &'a mut Sources,
    /// The imports that are being followed.
    following: Vec<ItemId>,
}

impl Resolver<'_> {
    fn path(&mut self, from: ModuleId, path: &ItemPath) -> Result<Target> {
        let mut target = Target::Module(from);
        for (position, name) in path.segments.iter().enumerate() {
            target = match (target, name.as_str()) {
                (Target::Module(_), _) if position == 0 && path.is_global => {
                    self.other_crate(from, name)?
                }
                (Target::Module(module), "self") => Target::Module(module),
                (Target::Module(module), "crate") => {
                    Target::Module(self.sources.crate_root(module))
                }
                (Target::Module(module), "super") => {
                    Target::Module(self.sources.module(module).parent.unwrap_or(module))
                }
                (Target::Module(_), _) if position == 0 => self.in_scope(from, name, path)?,
                (Target::Module(module), _) => {
                    let mut search = Search::default();
                    match self.look_in(module, name, module, &mut search)? {
                        Some(found) => found,
                        None => self.not_found(module, name, search)?,
                    }
                }
                (Target::Foreign(foreign), _) => Target::Foreign(foreign.join(name)),
                (Target::Item(_), _) => {
                    let cause = format!(
                        "cannot follow `{}`; name the type itself",
                        path.segments.join("::")
                    );
                    Target::Missing(Missing { cause, may_exist: true })
                }
                (missing @ Target::Missing(_), _) => missing,
            };
        }
        Ok(target)
    }

    /// The first name of `path`, which can also be a crate or a type of the prelude.
    fn in_scope(&mut self, module: ModuleId, name: &str, path: &ItemPath) -> Result<Target> {
        let is_whole_path = path.segments.len() == 1;
        // Looking through the globs for a module named `std` would open files for nothing.
        if foreign::is_known_crate(name) && self.sources.module(module).items.named(name).is_empty()
        {
            return self.other_crate(module, name);
        }
        let mut search = Search::default();
        if let Some(found) = self.look_in(module, name, module, &mut search)? {
            return Ok(found);
        }
        if let Some(prelude) = Foreign::of_prelude(name).filter(|_| is_whole_path) {
            return Ok(Target::Foreign(prelude));
        }
        let may_be_crate =
            (!is_whole_path || !self.following.is_empty()) && !name.starts_with(char::is_uppercase);
        let may_be_from_glob = search.foreign_globs.iter().any(|glob| foreign::is_linked(&glob[0]));
        if may_be_crate && (foreign::is_linked(name) || !may_be_from_glob) {
            return self.other_crate(module, name);
        }
        self.not_found(module, name, search)
    }

    fn other_crate(&mut self, from: ModuleId, name: &str) -> Result<Target> {
        // An `extern crate` in the root names a crate for each module.
        let root = self.sources.crate_root(from);
        let items = &self.sources.module(root).items;
        for &position in items.named(name) {
            if let Kind::ExternCrate(krate) = &items.all[position].kind {
                return Ok(self.extern_crate(root, krate));
            }
        }
        // A binary reaches the library of its own package by the package's name.
        let library = Path::new("src/lib.rs");
        let is_package = env::var("CARGO_PKG_NAME").is_ok_and(|it| it.replace('-', "_") == name);
        if is_package && self.sources.absolute(library).is_file() {
            return self.sources.open_crate(library).map(Target::Module);
        }
        Ok(Target::Foreign(Foreign::of_crate(name)))
    }

    fn extern_crate(&self, module: ModuleId, krate: &str) -> Target {
        match krate {
            "self" => Target::Module(self.sources.crate_root(module)),
            _ => Target::Foreign(Foreign::of_crate(krate)),
        }
    }

    /// What `module` declares or imports under `name`, of that which `viewer` may see.
    fn look_in(
        &mut self,
        module: ModuleId,
        name: &str,
        viewer: ModuleId,
        search: &mut Search,
    ) -> Result<Option<Target>> {
        if !search.visited.insert((module, viewer)) {
            return Ok(None);
        }
        let items = &self.sources.module(module).items;
        search.met_macro |= items.calls_macros;
        let mut imported = None;
        for &position in items.named(name) {
            let (id, item) = (ItemId { module, position }, &items.all[position]);
            if !self.sources.is_visible(item, module, viewer) {
                continue;
            }
            let Some(attrs) = self.sources.active_attrs(&item.attrs) else {
                search.met_switched_off = true;
                continue;
            };
            let target = match &item.kind {
                Kind::Module(_) => self.sources.open_module(id, name, &attrs)?.map(Target::Module),
                Kind::Data(_) | Kind::Alias(_) | Kind::Envelope(_) => Some(Target::Item(id)),
                Kind::ExternCrate(krate) => Some(self.extern_crate(module, krate)),
                Kind::Import(path) => self.import(id, name, path, search)?,
            };
            match target {
                // What another crate has under this name may be a macro or a function, so a type
                // of this crate goes first.
                Some(Target::Foreign(_)) => imported = imported.or(target),
                Some(_) => return Ok(target),
                None => {}
            }
        }
        if imported.is_some() {
            return Ok(imported);
        }
        self.look_through_globs(module, name, viewer, search)
    }

    /// Returns `None` for the import of something that is no type or module.
    fn import(
        &mut self,
        id: ItemId,
        name: &str,
        path: &ItemPath,
        search: &mut Search,
    ) -> Result<Option<Target>> {
        if self.following.contains(&id) {
            // An import may lead back to itself through a glob, which is no mistake.
            search.met_cycle |= search.visited.len() == 1;
            return Ok(None);
        }
        self.following.push(id);
        let target = self.path(id.module, path);
        self.following.pop();
        Ok(match target? {
            Target::Foreign(foreign) if foreign.is_surely_no_type(name) => None,
            Target::Missing(missing) => {
                search.dead_end.get_or_insert(missing);
                None
            }
            found => Some(found),
        })
    }

    fn look_through_globs(
        &mut self,
        module: ModuleId,
        name: &str,
        viewer: ModuleId,
        search: &mut Search,
    ) -> Result<Option<Target>> {
        // A name gets through only if both the importing module and the viewer may see it.
        let is_around_viewer = |&id: &ModuleId| self.sources.ancestors(viewer).any(|it| it == id);
        let next_viewer = self.sources.ancestors(module).find(is_around_viewer).unwrap_or(viewer);
        let items = &self.sources.module(module).items;
        let mut imported = None;
        for &position in &items.globs {
            if !self.sources.is_visible(&items.all[position], module, viewer) {
                continue;
            }
            match self.glob_target(ItemId { module, position })? {
                Some(Target::Module(inner)) => {
                    match self.look_in(inner, name, next_viewer, search)? {
                        found @ Some(Target::Foreign(_)) => imported = imported.or(found),
                        found @ Some(_) => return Ok(found),
                        None => {}
                    }
                }
                Some(Target::Foreign(glob)) => match glob.has_member(name) {
                    Some(true) => imported = imported.or(Some(Target::Foreign(glob.join(name)))),
                    Some(false) => {}
                    None => search.foreign_globs.extend(glob.into_path()),
                },
                Some(Target::Missing(missing)) => search.met_macro |= missing.may_exist,
                Some(Target::Item(_)) | None => {}
            }
        }
        Ok(imported)
    }

    fn glob_target(&mut self, id: ItemId) -> Result<Option<Target>> {
        if let Some(known) = self.sources.glob_targets.get(&id) {
            return Ok(known.clone());
        }
        self.sources.glob_targets.insert(id, None);
        let module = self.sources.module(id.module);
        let item = &module.items.all[id.position];
        let (Kind::Import(path), Some(_)) = (&item.kind, self.sources.active_attrs(&item.attrs))
        else {
            return Ok(None);
        };
        self.following.push(id);
        let target = self.path(id.module, path);
        self.following.pop();
        let target = Some(target?);
        self.sources.glob_targets.insert(id, target.clone());
        Ok(target)
    }

    fn not_found(&self, module: ModuleId, name: &str, search: Search) -> Result<Target> {
        let module = self.sources.module(module);
        let place = format!("`{}` ({})", module.path, module.file.display());
        if search.met_cycle {
            return Err(Stop::Error(format!(
                "`from_source!` found a cycle of imports: the `use` of `{name}` in {place} leads \
                 back to itself; import it from the module that declares it",
            )));
        }
        if let Some(missing) = search.dead_end {
            return Ok(Target::Missing(missing));
        }
        if !search.foreign_globs.is_empty() && !search.met_switched_off {
            return Ok(Target::Foreign(Foreign::in_one_of(search.foreign_globs, name)));
        }
        let mut declared = module.items.names();
        declared.retain(|other| *other != name);
        let remedy = if search.met_switched_off {
            "a `cfg` switches it off here, so put the call under the same `cfg`. A build script \
             has the package's features, and the host's target"
                .to_owned()
        } else if let Some(guess) = diagnostics::nearest(name, &declared) {
            format!("did you mean `{guess}`?")
        } else if search.met_macro {
            format!("if a macro declares it, write it out. {EXACT_WAY}")
        } else {
            "correct the path".to_owned()
        };
        let cause = format!("cannot find `{name}` in {place}; {remedy}");
        Ok(Target::Missing(Missing {
            cause,
            may_exist: search.met_macro || search.met_switched_off,
        }))
    }
}

pub const EXACT_WAY: &str =
    "Or write the documents from a test, or from a package that has this one as a build dependency";
