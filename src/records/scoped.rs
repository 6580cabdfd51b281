//! A table of what modules declare `local` or `export`: structs, field functions, macros and storage.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::database::{Database, Module};

pub struct Declarations<Name, Item> {
    /// Oldest first.
    by_name: FxHashMap<Name, Vec<Declaration<Item>>>,
    by_home: FxHashMap<Module, FxHashSet<Name>>,
}

struct Declaration<Item> {
    home: Module,
    is_exported: bool,
    item: Item,
}

impl<Name, Item> Default for Declarations<Name, Item> {
    fn default() -> Self {
        Declarations { by_name: FxHashMap::default(), by_home: FxHashMap::default() }
    }
}

impl<Name: Hash + Eq + Clone, Item> Declarations<Name, Item> {
    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }

    /// Returns what the module had declared under that name before.
    pub fn declare(&mut self, name: Name, home: Module, is_exported: bool, item: Item) -> Option<Item> {
        let former = self.remove(&name, home);
        self.by_home.entry(home).or_default().insert(name.clone());
        self.by_name.entry(name).or_default().push(Declaration { home, is_exported, item });
        former
    }

    pub fn remove(&mut self, name: &Name, home: Module) -> Option<Item> {
        let all = self.by_name.get_mut(name)?;
        all.iter().position(|declaration| declaration.home == home).map(|index| all.remove(index).item)
    }

    /// The module's own declaration or its parent's, or else the newest one that it imports.
    pub fn lookup(&self, database: &Database, viewer: Module, name: &Name) -> Option<&Item> {
        let all = self.by_name.get(name)?;
        let is_imported =
            |other: &&Declaration<Item>| other.is_exported && database.imports_declarations(viewer, other.home);
        let own = database.lineage(viewer).find_map(|module| all.iter().find(|own| own.home == module));
        own.or_else(|| all.iter().rfind(is_imported)).map(|found| &found.item)
    }

    /// All that [`Declarations::lookup`] finds, in no particular order.
    pub fn visible<'a>(&'a self, database: &'a Database, viewer: Module) -> impl Iterator<Item = (&'a Name, &'a Item)> {
        self.by_name.keys().filter_map(move |name| Some((name, self.lookup(database, viewer, name)?)))
    }

    pub fn erase_module(&mut self, module: Module) {
        for name in self.by_home.remove(&module).unwrap_or_default() {
            self.remove(&name, module);
        }
    }
}
