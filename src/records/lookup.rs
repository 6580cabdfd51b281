//! What a module can see of the declared structs and field functions, inherited fields included.
//!
//! A field's struct type is only a name, looked up on each use in the module that declared the field. So a
//! struct may be declared after those that contain it, and may contain itself.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Field, FieldFunction, FieldType, Place, Struct};
use crate::database::{Database, Module};
use crate::term::{Atom, Functor, functors};

impl Database {
    #[inline]
    pub fn struct_named(&self, module: Module, name: Atom) -> Option<&Rc<Struct>> {
        self.records().structs.lookup(self, module, &name)
    }

    /// The visible struct whose terms have this functor.
    #[inline]
    pub fn struct_of(&self, module: Module, functor: Functor) -> Option<&Rc<Struct>> {
        self.struct_named(module, functor.name()).filter(|found| found.functor == functor)
    }

    /// In order of their names.
    pub fn visible_structs(&self, module: Module) -> Vec<&Rc<Struct>> {
        let mut all: Vec<&Rc<Struct>> = self.records().structs.visible(self, module).map(|(_, found)| found).collect();
        all.sort_by_key(|found| found.name());
        all
    }

    /// The struct that is the type of a field, if it has been declared.
    pub fn inner_struct(&self, owner: &Struct, field: &Field) -> Option<&Rc<Struct>> {
        if let FieldType::Struct(name) = field.kind { self.struct_named(owner.home, name) } else { None }
    }

    /// The way to an own or inherited field.
    pub fn field_path(&self, outer: &Rc<Struct>, name: Atom) -> Option<Vec<Place>> {
        let mut found = None;
        self.search_ancestry(outer, |way, owner| {
            found = owner.position(name).map(|index| [way, &[Place { owner: owner.clone(), index }]].concat());
            found.is_some()
        });
        found
    }

    /// Its own fields, then the inherited ones that they do not hide.
    pub fn all_fields(&self, outer: &Rc<Struct>) -> Vec<Place> {
        let (mut places, mut names) = (Vec::new(), FxHashSet::default());
        self.search_ancestry(outer, |_, owner| {
            let shown = (0..owner.fields.len()).filter(|&index| names.insert(owner.fields[index].name));
            places.extend(shown.map(|index| Place { owner: owner.clone(), index }));
            false
        });
        places
    }

    /// Visits a struct, and then once each those that it inherits from, with the way there, until `visit` says
    /// that it is done. A later field's struct comes first, so that it wins a clash as in ECLiPSe.
    fn search_ancestry(&self, outer: &Rc<Struct>, mut visit: impl FnMut(&[Place], &Rc<Struct>) -> bool) {
        if visit(&[], outer) {
            return;
        }
        let mut seen = FxHashSet::from_iter([Rc::as_ptr(outer)]);
        let mut way = vec![Place { owner: outer.clone(), index: outer.fields.len() }];
        while let Some(place) = way.last_mut() {
            if place.index == 0 {
                way.pop();
                continue;
            }
            place.index -= 1;
            if let Some(inner) = self.inner_struct(&place.owner, place.field())
                && seen.insert(Rc::as_ptr(inner))
            {
                if visit(&way, inner) {
                    return;
                }
                way.push(Place { owner: inner.clone(), index: inner.fields.len() });
            }
        }
    }

    /// The way to the field in each visible struct that has it, the shortest first.
    pub fn field_paths(&self, module: Module, name: Atom) -> Vec<Vec<Place>> {
        let holders =
            self.records().possible_holders(name).into_iter().filter_map(|name| self.struct_named(module, name));
        let mut paths: Vec<Vec<Place>> = holders.filter_map(|outer| self.field_path(outer, name)).collect();
        paths.sort_by_key(|path| (path.len(), path.first().map(|place| place.owner.name())));
        paths
    }

    pub fn field_function(&self, module: Module, specifier: Functor) -> Option<FieldFunction> {
        self.records().functions.lookup(self, module, &specifier).copied()
    }

    /// The name of every field that may follow `^`, in order.
    pub fn field_names(&self, module: Module) -> Vec<Atom> {
        let places = self.visible_structs(module).into_iter().flat_map(|outer| self.all_fields(outer));
        let functions = self.records().functions.visible(self, module).map(|(specifier, _)| specifier.name());
        let mut names: Vec<Atom> =
            places.map(|place| place.field().name).chain(functions).chain([functors::ELEM.name()]).collect();
        names.sort();
        names.dedup();
        names
    }
}
