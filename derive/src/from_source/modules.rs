//! The tree of modules. A file is opened only when a path leads into it.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs, io};

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Attribute;
use syn::parse::Parser;

use super::conditions::Conditions;
use super::items::{Item, Items, Kind, Visibility};
use super::names::Target;
use super::{Result, Stop};
use crate::tokens;

/// All that has been read so far. Its paths are relative to the package, as the user wrote them.
pub struct Sources {
    pub conditions: Conditions,
    /// Where each glob import leads; `None` if that is nowhere, or is being worked out.
    pub glob_targets: HashMap<ItemId, Option<Target>>,
    package: PathBuf,
    files_read: BTreeSet<PathBuf>,
    modules: Vec<Rc<Module>>,
    /// The module that each `mod` item declares; `None` if its own `#![cfg]` switches it off.
    children: HashMap<ItemId, Option<ModuleId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ModuleId(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ItemId {
    pub module: ModuleId,
    pub position: usize,
}

pub struct Module {
    pub parent: Option<ModuleId>,
    /// Such as `crate::billing::errors`.
    pub path: String,
    pub file: PathBuf,
    pub items: Items,
    /// Where the files of its `mod name;` items are.
    folder: PathBuf,
    /// What a `#[path]` in it is relative to.
    path_base: PathBuf,
}

impl Sources {
    pub fn new(conditions: Conditions) -> Self {
        Self {
            conditions,
            glob_targets: HashMap::new(),
            package: env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into(),
            files_read: BTreeSet::new(),
            modules: Vec::new(),
            children: HashMap::new(),
        }
    }

    pub fn module(&self, id: ModuleId) -> Rc<Module> {
        Rc::clone(&self.modules[id.0])
    }

    pub fn absolute(&self, file: &Path) -> PathBuf {
        self.package.join(file)
    }

    pub fn files_read(&self) -> &BTreeSet<PathBuf> {
        &self.files_read
    }

    pub fn note_read(&mut self, file: PathBuf) {
        self.files_read.insert(file);
    }

    /// The module itself, and then each one around it.
    pub fn ancestors(&self, id: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(id), |id| self.modules[id.0].parent)
    }

    pub fn crate_root(&self, id: ModuleId) -> ModuleId {
        self.ancestors(id).last().unwrap_or(id)
    }

    pub fn is_visible(&self, item: &Item, owner: ModuleId, viewer: ModuleId) -> bool {
        let scope = match item.visibility {
            Visibility::Crate => return true,
            Visibility::Super => self.modules[owner.0].parent.unwrap_or(owner),
            Visibility::Private => owner,
        };
        self.ancestors(viewer).any(|ancestor| ancestor == scope)
    }

    /// The attributes with each `cfg_attr` replaced, or `None` if a `cfg` switches their item off.
    pub fn active_attrs(&mut self, attrs: &TokenStream) -> Option<Vec<Attribute>> {
        let mut attrs = Attribute::parse_outer.parse2(attrs.clone()).unwrap_or_default();
        self.conditions.apply(&mut attrs).then_some(attrs)
    }

    pub fn open_crate(&mut self, file: &Path) -> Result<ModuleId> {
        let is_it = |module: &Rc<Module>| module.parent.is_none() && module.file == file;
        if let Some(position) = self.modules.iter().position(is_it) {
            return Ok(ModuleId(position));
        }
        let remedy = "give the crate's root file, such as \"src/main.rs\" or \"src/lib.rs\", \
                      relative to Cargo.toml";
        let (items, folder) = (self.read(file, remedy)?, folder_of(file));
        let (path, file, path_base) = ("crate".to_owned(), file.to_owned(), folder.clone());
        Ok(self.add(Module { parent: None, path, file, items, folder, path_base }))
    }

    /// The module that the item `mod name` declares, whose active attributes are `attrs`.
    pub fn open_module(
        &mut self,
        id: ItemId,
        name: &str,
        attrs: &[Attribute],
    ) -> Result<Option<ModuleId>> {
        if let Some(&known) = self.children.get(&id) {
            return Ok(known);
        }
        let parent = self.module(id.module);
        let path = format!("{}::{name}", parent.path);
        let chosen = path_attr(attrs).map(|chosen| parent.path_base.join(chosen));
        let (file, items, folder, path_base) = match &parent.items.all[id.position].kind {
            Kind::Module(Some(inline)) => {
                let folder = chosen.unwrap_or_else(|| parent.folder.join(name));
                (parent.file.clone(), Items::scan(inline.clone()), folder.clone(), folder)
            }
            _ => {
                let (file, folder) = match chosen {
                    Some(file) => (file.clone(), folder_of(&file)),
                    None => (self.file_of(&parent.folder, name), parent.folder.join(name)),
                };
                self.refuse_cycle(id.module, &file, &path)?;
                let remedy = format!(
                    "{} declares it with `mod {name};`, so create it or correct that line",
                    parent.file.display(),
                );
                let (items, path_base) = (self.read(&file, &remedy)?, folder_of(&file));
                (file, items, folder, path_base)
            }
        };
        let is_on = self.active_attrs(&items.own_attrs).is_some();
        let module = Module { parent: Some(id.module), path, file, items, folder, path_base };
        let child = is_on.then(|| self.add(module));
        self.children.insert(id, child);
        Ok(child)
    }

    fn add(&mut self, module: Module) -> ModuleId {
        self.modules.push(Rc::new(module));
        ModuleId(self.modules.len() - 1)
    }

    fn file_of(&self, folder: &Path, name: &str) -> PathBuf {
        let in_folder = folder.join(name).join("mod.rs");
        if self.absolute(&in_folder).is_file() {
            in_folder
        } else {
            folder.join(format!("{name}.rs"))
        }
    }

    fn refuse_cycle(&self, parent: ModuleId, file: &Path, path: &str) -> Result<()> {
        let real = |file: &Path| fs::canonicalize(self.absolute(file)).ok();
        let Some(opened) = real(file) else { return Ok(()) };
        if self.ancestors(parent).all(|id| real(&self.modules[id.0].file).as_ref() != Some(&opened))
        {
            return Ok(());
        }
        Err(Stop::Error(format!(
            "`from_source!` found a cycle of modules: `{path}` is read from {}, which it is part \
             of; correct its `#[path]`",
            file.display(),
        )))
    }

    fn read(&mut self, file: &Path, remedy: &str) -> Result<Items> {
        let text = fs::read_to_string(self.absolute(file)).map_err(|error| {
            let is_missing = error.kind() == io::ErrorKind::NotFound;
            let cause = if is_missing { "no such file".to_owned() } else { error.to_string() };
            let file = file.display();
            Stop::Error(format!("`from_source!` cannot read {file} ({cause}); {remedy}"))
        })?;
        self.note_read(file.to_owned());
        let tokens = as_rustc_reads(&text).parse().map_err(|_| Stop::Syntax(file.to_owned()))?;
        Ok(Items::scan(tokens))
    }
}

pub fn folder_of(file: &Path) -> PathBuf {
    file.parent().map(Path::to_owned).unwrap_or_default()
}

fn path_attr(attrs: &[Attribute]) -> Option<String> {
    let attr = attrs.iter().find(|attr| attr.path().is_ident("path"))?;
    tokens::string(&Vec::from_iter(attr.meta.require_name_value().ok()?.value.to_token_stream()))
}

/// Without a byte-order mark, a `#!` line, or the carriage return of a CRLF.
fn as_rustc_reads(text: &str) -> String {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let text = match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => {
            rest.split_once('\n').map_or("", |(_, code)| code)
        }
        _ => text,
    };
    text.replace("\r\n", "\n")
}
