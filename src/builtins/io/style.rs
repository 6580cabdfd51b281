//! How a term is to be written: the writer's options, and what happens to the term before and after.

use rustc_hash::{FxHashMap, FxHashSet};

use super::capture;
use crate::builtins::checks::Setting;
use crate::builtins::system::Flags;
use crate::constraints;
use crate::database::Module;
use crate::engine::{Exception, Machine};
use crate::expand::macros;
use crate::syntax::{HIGHEST_PRIORITY, WriteOptions, is_symbol};
use crate::term::{Functor, Heap, Rewrite, Rewriter, Term, Visit, functors};

pub(super) struct Style {
    pub(super) options: WriteOptions,
    module: Module,
    /// Applies the macros declared with `portray/3`.
    pub(super) transforms: bool,
    /// Offers each subterm to the user's `portray/1,2`.
    pub(super) portrays: bool,
    /// Writes a domain, and what attributes print, behind its variable.
    shows_attributes: bool,
    /// Writes every variable that has no name as `_`.
    pub(super) is_anonymous: bool,
    pub(super) has_full_stop: bool,
    pub(super) has_newline: bool,
    pub(super) flushes: bool,
}

impl Style {
    /// As `write_term/2` has it with no options.
    pub(super) fn bare(machine: &Machine, module: Module) -> Style {
        let compact = machine.database.conventions(module).is_compact;
        let max_depth = machine.peek_state::<Flags>().and_then(|flags| flags.print_depth).unwrap_or(usize::MAX);
        Style {
            options: WriteOptions { number_vars: false, compact, max_depth, ..WriteOptions::default() },
            module,
            transforms: true,
            portrays: false,
            shows_attributes: false,
            is_anonymous: false,
            has_full_stop: false,
            has_newline: false,
            flushes: false,
        }
    }

    /// `write/1`
    pub(super) fn plain(machine: &Machine, module: Module) -> Style {
        let mut style = Style::bare(machine, module);
        (style.options.number_vars, style.shows_attributes) =
            (true, machine.database.conventions(module).writes_domains);
        style
    }

    /// `print/1`
    pub(super) fn portrayed(machine: &Machine, module: Module) -> Style {
        let mut style = Style::plain(machine, module);
        (style.portrays, style.options.quoted) = (true, machine.database.conventions(module).print_quotes);
        style
    }

    /// `writeq/1`
    pub(super) fn quoted(machine: &Machine, module: Module) -> Style {
        let mut style = Style::plain(machine, module);
        (style.options.quoted, style.options.max_depth, style.transforms) = (true, usize::MAX, false);
        style.shows_attributes = false;
        style
    }

    /// `write_canonical/1`
    pub(super) fn canonical(machine: &Machine, module: Module) -> Style {
        let mut style = Style::quoted(machine, module);
        style.options.number_vars = false;
        style.ignore_operators(machine, true);
        style
    }

    /// `display/1`
    pub(super) fn displayed(machine: &Machine, module: Module) -> Style {
        let mut style = Style::bare(machine, module);
        style.ignore_operators(machine, true);
        style
    }

    fn ignore_operators(&mut self, machine: &Machine, ignores: bool) {
        let dot_lists = ignores && !machine.database.conventions(self.module).hides_list_dots;
        (self.options.ignore_ops, self.options.dot_lists, self.transforms) = (ignores, dot_lists, !ignores);
    }

    pub(super) fn with_options(mut self, machine: &Machine, list: Term) -> Result<Style, Exception> {
        for setting in Setting::list(machine, list, "write_option")? {
            self.apply(machine, setting)?;
        }
        Ok(self)
    }

    fn apply(&mut self, machine: &Machine, setting: Setting) -> Result<(), Exception> {
        let count = |most: usize| match setting.value.as_int().and_then(|value| usize::try_from(value).ok()) {
            Some(count) if count <= most => Ok(count),
            _ if setting.value.is_var() => Err(Exception::instantiation()),
            _ => Err(setting.refused()),
        };
        match setting.name {
            "quoted" => self.options.quoted = setting.boolean()?,
            "ignore_ops" => self.ignore_operators(machine, setting.boolean()?),
            "operators" => self.options.ignore_ops = !setting.boolean()?,
            "dotlists" => self.options.dot_lists = setting.boolean()?,
            "numbervars" => self.options.number_vars = setting.boolean()?,
            "compact" => self.options.compact = setting.boolean()?,
            "spacing" => self.options.compact = setting.choice(&[("standard", true), ("next_argument", false)])?,
            "transform" => self.transforms = setting.boolean()?,
            "portray" | "portrayed" => self.portrays = setting.boolean()?,
            "fullstop" => self.has_full_stop = setting.boolean()?,
            "nl" => self.has_newline = setting.boolean()?,
            "flush" => self.flushes = setting.boolean()?,
            "depth" if setting.value == Term::named("full") => self.options.max_depth = usize::MAX,
            "depth" | "max_depth" => {
                self.options.max_depth = Some(count(usize::MAX)?).filter(|&depth| depth > 0).unwrap_or(usize::MAX);
            }
            "priority" | "precedence" => self.options.priority = count(HIGHEST_PRIORITY.into())? as u16,
            "variables" => {
                let forms = [("default", false), ("raw", false), ("full", false), ("anonymous", true)];
                self.is_anonymous = setting.choice(&forms)?;
            }
            "variable_names" => {
                for pair in machine.expect_list(setting.value)?.into_iter().rev() {
                    let [name, variable] =
                        machine.heap.unpack(pair, functors::EQUALS).ok_or_else(|| setting.refused())?;
                    self.options.variable_names.insert(variable, machine.expect_text(name)?.to_owned());
                }
            }
            "attributes" => {
                let forms = [("none", false), ("ignore", false), ("pretty", true), ("full", true), ("write", true)];
                self.shows_attributes = setting.choice(&forms)?;
            }
            // A cycle is always cut short, and a newline always reads back.
            "as" => setting.choice(&[("term", ()), ("clause", ()), ("goal", ())])?,
            "cycles" | "newlines" => _ = setting.boolean()?,
            _ => return Err(setting.refused()),
        }
        Ok(())
    }

    pub(super) fn render(mut self, machine: &mut Machine, mut term: Term) -> Result<String, Exception> {
        if self.transforms {
            term = macros::portray(machine, term, self.module)?;
        }
        let names = &mut self.options.variable_names;
        if self.is_anonymous {
            for variable in machine.heap.variables(term) {
                names.entry(variable).or_insert_with(|| "_".to_owned());
            }
        }
        if self.shows_attributes {
            constraints::name_attributes(machine, term, self.module, names)?;
        }
        if let Some(hook) = self.portrays.then(|| portray_hook(machine, self.module)).flatten() {
            term = Portrayer { machine, module: self.module, hook, texts: names, tails: FxHashSet::default() }
                .rewrite(term)?;
        }
        self.options.max_bytes = self.options.max_bytes.min(machine.memory_limit() / 2);
        let mut text = machine.format(term, self.module, &self.options)?;
        if self.has_full_stop {
            add_full_stop(&mut text);
            text.extend((!self.has_newline).then_some(' '));
        }
        text.extend(self.has_newline.then_some('\n'));
        Ok(text)
    }
}

pub(super) fn add_full_stop(text: &mut String) {
    text.push_str(if text.ends_with(is_symbol) { " ." } else { "." });
}

fn portray_hook(machine: &Machine, module: Module) -> Option<Functor> {
    let is_defined = |id| machine.database.procedure(id).definition.is_some();
    let hooks = [2, 1].map(|arity| Functor::named("portray", arity));
    hooks.into_iter().find(|&hook| machine.database.lookup(module, hook).is_some_and(is_defined))
}

/// Replaces each subterm that the hook accepts by a variable, whose name is what the hook wrote.
struct Portrayer<'a> {
    machine: &'a mut Machine,
    module: Module,
    hook: Functor,
    texts: &'a mut FxHashMap<Term, String>,
    /// The rests of the lists that the hook has declined, which are not written as terms of their own.
    tails: FxHashSet<Term>,
}

impl Portrayer<'_> {
    fn offer(&mut self, term: Term) -> Result<Option<String>, Exception> {
        capture::capture(self.machine, |machine| {
            let arguments = [machine.stream_term(machine.peek_streams().current_output()), term];
            let call = machine.heap.flat(self.hook, &arguments[2 - self.hook.arity()..]);
            let declines = machine.heap.flat(functors::NEGATION, &[call]);
            Ok(!machine.solve_once(declines, self.module)?)
        })
    }
}

impl Rewriter for Portrayer<'_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        &mut self.machine.heap
    }

    fn enter(&mut self, term: Term) -> Result<Visit, Exception> {
        let is_offered = !term.is_var() && !self.tails.remove(&term);
        if is_offered && let Some(text) = self.offer(term)? {
            let placeholder = self.machine.heap.new_var();
            self.texts.insert(placeholder, text);
            return Ok(Visit::Replace(placeholder));
        }
        let heap = &self.machine.heap;
        let tail = heap.uncons(term).map(|[_, tail]| tail);
        self.tails.extend(tail.filter(|&tail| tail == Term::NIL || heap.has_functor(tail, functors::CONS)));
        self.tails.extend(heap.as_dict(term).map(|_| heap.arg(term, 1)));
        Ok(Visit::Descend)
    }
}
