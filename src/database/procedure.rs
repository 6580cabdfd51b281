//! Procedures: what a name means in a module.
//!
//! A clause calls the procedure of its own module, which remembers where the look-up led. Any change of
//! visibility forgets all such targets, so import links always follow it.

use super::{Database, InPlace, Module, PredicateId};
use crate::term::{Atom, Functor};

/// More links than this from an import to its definition are a cycle of re-exports.
const LONGEST_IMPORT_CHAIN: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProcedureId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BuiltinId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    Clauses(PredicateId),
    Builtin(BuiltinId),
    /// Calls this procedure with the caller's module as one more argument.
    Tool(ProcedureId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Local,
    Exported,
    Global,
}

/// Where a predicate's clauses may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spread {
    Together,
    Discontiguous,
    Multifile,
}

#[derive(Clone, Debug)]
pub struct Procedure {
    pub functor: Functor,
    /// The module that it belongs to, and in which a call to it runs.
    pub module: Module,
    /// For the call `Qualifier:Goal`, where the name is looked up instead.
    pub qualifier: Option<Module>,
    pub definition: Option<Definition>,
    /// `None` if it was never declared; a definition is then local.
    pub visibility: Option<Visibility>,
    /// Set by `import ... from`. With `Exported`, it is a re-export.
    pub imported_from: Option<Module>,
    /// The name of the text that holds its first clause, and the line.
    pub defined_at: Option<(Atom, usize)>,
    pub spread: Spread,
    /// Of a meta-predicate, the tool that other modules call instead, which ties its goal arguments to them.
    pub gateway: Option<ProcedureId>,
    /// What calls run in its place, but for those that [`Module::UNWRAPPED`] qualifies.
    pub wrapper: Option<ProcedureId>,
}

impl Procedure {
    fn new(module: Module, functor: Functor, qualifier: Option<Module>) -> Procedure {
        Procedure {
            functor,
            module,
            qualifier,
            definition: None,
            visibility: None,
            imported_from: None,
            defined_at: None,
            spread: Spread::Together,
            gateway: None,
            wrapper: None,
        }
    }

    /// Forgets its definition and every declaration.
    pub fn clear(&mut self) {
        *self = Procedure::new(self.module, self.functor, self.qualifier);
    }

    pub fn is_exported(&self) -> bool {
        matches!(self.visibility, Some(Visibility::Exported | Visibility::Global))
    }
}

impl Database {
    /// The procedure of this name in `module`, made if it has not been mentioned yet.
    #[inline]
    pub fn procedure_id(&mut self, module: Module, functor: Functor) -> ProcedureId {
        self.qualified_id(module, functor, None)
    }

    #[inline]
    pub fn qualified_id(&mut self, module: Module, functor: Functor, qualifier: Option<Module>) -> ProcedureId {
        let known = qualifier.is_none().then(|| self.find_procedure(module, functor));
        known.flatten().unwrap_or_else(|| self.mention(module, functor, qualifier))
    }

    fn mention(&mut self, module: Module, functor: Functor, qualifier: Option<Module>) -> ProcedureId {
        if let Some(home) = qualifier.and_then(|written| self.entered_by(module, written)) {
            return self.procedure_id(home, functor);
        }
        *self.procedure_ids.entry((module, functor, qualifier)).or_insert_with(|| {
            let id = ProcedureId(self.procedures.len() as u32);
            self.procedures.push(Procedure::new(module, functor, qualifier));
            self.targets.push(None);
            self.switches.push(self.closed_switch.clone());
            self.members.entry(module).or_default().extend(qualifier.is_none().then_some(id));
            id
        })
    }

    /// The module that a qualifier moves a call into, where modules are open and the program has made that one.
    fn entered_by(&self, caller: Module, qualifier: Module) -> Option<Module> {
        let home = self.rules(caller).has_open_modules.then(|| self.unalias(qualifier))?;
        (!self.scope(home).is_system).then_some(home)
    }

    pub fn find_procedure(&self, module: Module, functor: Functor) -> Option<ProcedureId> {
        self.procedure_ids.get(&(module, functor, None)).copied()
    }

    #[inline]
    pub fn procedure(&self, id: ProcedureId) -> &Procedure {
        &self.procedures[id.0 as usize]
    }

    /// Every procedure that has been mentioned, oldest first.
    pub fn procedures(&self) -> impl Iterator<Item = (ProcedureId, &Procedure)> {
        (0..).map(ProcedureId).zip(&self.procedures).filter(|(_, procedure)| procedure.qualifier.is_none())
    }

    /// Those of one module.
    pub fn procedures_of(&self, module: Module) -> impl Iterator<Item = (ProcedureId, &Procedure)> {
        self.members.get(&module).into_iter().flatten().map(|&id| (id, self.procedure(id)))
    }

    /// Keeps the procedure for the clauses that call it, whatever becomes of its module.
    pub fn disown(&mut self, id: ProcedureId) {
        self.members.entry(self.procedure(id).module).or_default().retain(|&member| member != id);
    }

    /// The one way to change a procedure. A predicate that loses its place is freed once nothing runs it.
    pub fn change_procedure(&mut self, id: ProcedureId, change: impl FnOnce(&mut Procedure)) {
        self.forget_targets();
        let procedure = &mut self.procedures[id.0 as usize];
        let former = procedure.definition;
        change(procedure);
        if let Some(Definition::Clauses(predicate)) = former.filter(|_| former != procedure.definition) {
            self.detached.push(predicate);
        }
        if procedure.visibility == Some(Visibility::Global) {
            self.globals.insert(procedure.functor, id);
        } else if self.globals.get(&procedure.functor) == Some(&id) {
            self.globals.remove(&procedure.functor);
        }
    }

    /// The procedure that `functor` means in `module`: its own, an imported one, its parent's, a global one, its
    /// dialect's or a built-in. It may be declared and not defined yet. Libraries that load on first use are not
    /// considered. A name that two imported modules export means nothing.
    pub fn lookup(&self, module: Module, functor: Functor) -> Option<ProcedureId> {
        for module in self.lineage(module) {
            if let Some(id) = self.find_procedure(module, functor) {
                match self.procedure(id) {
                    Procedure { imported_from: Some(home), .. } => return self.lookup_export(*home, functor),
                    Procedure { definition: None, visibility: None, .. } => {}
                    _ => return Some(id),
                }
            }
            let mut exporters = self.exporters(module, functor).map(|(_, id)| id);
            if let Some(first) = exporters.next() {
                let is_rival = |other| other != first && !self.scope(self.procedure(other).module).is_system;
                return (!exporters.any(is_rival)).then_some(first);
            }
        }
        let scope = self.scope(module);
        let global = self.globals.get(&functor).copied().filter(|_| !scope.is_system);
        global.or_else(|| {
            [scope.dialect.library, Module::KERNEL].iter().find_map(|&home| self.lookup_export(home, functor))
        })
    }

    /// The modules that `viewer` imports whole and that export this name, each with what it exports.
    pub fn exporters(&self, viewer: Module, functor: Functor) -> impl Iterator<Item = (Module, ProcedureId)> {
        self.scope(viewer).imports.iter().filter_map(move |&home| Some((home, self.lookup_export(home, functor)?)))
    }

    /// What `home` exports under this name, through any re-exports.
    pub fn lookup_export(&self, home: Module, functor: Functor) -> Option<ProcedureId> {
        self.end_of_reexports(home, functor).ok()
    }

    /// The module that the re-exports of a name lead to from `home`, whether or not it exports the name.
    pub fn origin_of_export(&self, home: Module, functor: Functor) -> Module {
        self.end_of_reexports(home, functor).map_or_else(|last| last, |id| self.procedure(id).module)
    }

    fn end_of_reexports(&self, mut home: Module, functor: Functor) -> Result<ProcedureId, Module> {
        for _ in 0..LONGEST_IMPORT_CHAIN {
            let id = self.find_procedure(home, functor).filter(|&id| self.procedure(id).is_exported()).ok_or(home)?;
            match self.procedure(id).imported_from {
                Some(origin) => home = origin,
                None => return Ok(id),
            }
        }
        Err(home)
    }

    /// The procedure that a call to `id` reaches. A module may qualify a call with its own name.
    pub fn resolve(&self, id: ProcedureId) -> Option<ProcedureId> {
        let &Procedure { functor, module, qualifier, .. } = self.procedure(id);
        let found = match qualifier.map(|written| (written, self.unalias(written))) {
            // Where modules are open, `lists:delete/3` is the dialect's. The loader sees to any other qualifier.
            Some((written, home))
                if ![Module::KERNEL, module].contains(&written) && self.rules(module).has_open_modules =>
            {
                let homes = [self.scope(module).dialect.library, home];
                let is_library = self.has_module(home) && self.scope(home).is_system;
                homes.iter().find_map(|&home| self.lookup_export(home, functor)).filter(|_| is_library)
            }
            Some((written, home)) if written != home || self.rules(home).has_open_modules => self.lookup(home, functor),
            Some((_, home)) if home != module => self.lookup_export(home, functor),
            _ => self.lookup(module, functor),
        }?;
        match *self.procedure(found) {
            Procedure { gateway: Some(gateway), definition: Some(Definition::Clauses(predicate)), .. }
                if self.procedure(gateway).module != module && !self.predicate(predicate).is_dynamic =>
            {
                Some(gateway)
            }
            _ => Some(found),
        }
    }

    /// What a call to `id` runs, if that needs no library to be loaded.
    pub fn target_of(&self, id: ProcedureId) -> Option<Definition> {
        let &Procedure { functor, module, qualifier, .. } = self.procedure(id);
        if qualifier == Some(Module::UNWRAPPED) {
            return self.procedure(self.find_procedure(module, functor)?).definition;
        }
        let &Procedure { definition, wrapper, .. } = self.procedure(self.resolve(id)?);
        definition.and(wrapper).map_or(definition, |wrapper| self.procedure(wrapper).definition)
    }

    /// The program's own procedure that `functor` means in `written`, unless it means the same in `context`.
    pub fn lookup_apart(&self, written: Module, context: Module, functor: Functor) -> Option<&Procedure> {
        let id = self.lookup(written, functor).filter(|&id| Some(id) != self.lookup(context, functor))?;
        let is_programs = |module| !self.scope(module).is_system;
        Some(self.procedure(id)).filter(|found| found.definition.is_some() && is_programs(found.module))
    }

    /// Whether `functor` still means the built-in in `module`, as far as analysis does its work.
    pub fn means_builtin(&self, module: Module, functor: Functor) -> bool {
        matches!(self.in_place(module, functor), InPlace::AsBase)
    }

    pub fn set_target(&mut self, id: ProcedureId, target: Definition) {
        self.targets[id.0 as usize] = Some(target);
        self.resolved.push(id);
    }

    /// To be called after anything that may change what a name means.
    pub fn forget_targets(&mut self) {
        for id in self.resolved.drain(..) {
            self.targets[id.0 as usize] = None;
            self.switches[id.0 as usize] = self.closed_switch.clone();
        }
    }
}
