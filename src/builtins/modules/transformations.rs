//! Declaring, listing and applying macros while the program runs.

use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::expand::Expander;
use crate::expand::macros::{self, Class, Macros, Stage, Transformer};
use crate::term::Term;

const STAGES: [(Stage, &str); 4] =
    [(Stage::Term, "term"), (Stage::Clause, "clause"), (Stage::Goal, "goal"), (Stage::Portray, "write")];

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("inline(+Predicate, +Transformation)", "Has each call to Predicate rewritten as it is read.", inline),
    Builtin::det("expand_goal(:Goal, -Expanded)", "Applies inline/2 declarations and goal macros.", |machine, args| {
        let expanded = macros::expand_goal(&mut Expander::new(machine, args.module), args[0])?;
        Ok(machine.unify(args[1], expanded))
    }),
    Builtin::det("expand_macros(?Term, -Expanded)", "Applies term macros and struct notation.", |machine, args| {
        let expanded = Expander::new(machine, args.module).term(args[0])?;
        Ok(machine.unify(args[1], expanded))
    }),
    Builtin::det("portray_term(?Term, -Shown, +Context)", "Applies portray/3 declarations.", |machine, args| {
        machine.expect_atom(args[2])?;
        let shown = macros::portray(machine, args[0], args.module)?;
        Ok(machine.unify(args[1], shown))
    }),
    Builtin::nondet(
        "current_macro(?Class, ?Transformation, ?Options, ?Module)",
        "Enumerates the visible macro/3 and portray/3 declarations.",
        current_macro,
    ),
    Builtin::det("erase_macro(+Class)", "Removes this module's transformations of Name/Arity or a type.", erase_macro),
];

fn inline(machine: &mut Machine, args: Args) -> Outcome {
    let class = Class::Functor(machine.expect_indicator(args[0])?);
    let transformer = Transformer::new(machine, args[1], args.module)?;
    machine.state::<Macros>().table(Stage::Goal).declare(class, args.module, true, transformer);
    Ok(true)
}

fn current_macro(machine: &mut Machine, args: Args) -> Outcome {
    let mut answers = Vec::new();
    for (stage, option) in STAGES {
        let visible =
            macros::declared(machine, stage).into_iter().flat_map(|all| all.visible(&machine.database, args.module));
        for (class, transformer) in visible.map(|(&class, &found)| (class, found)).collect::<Vec<_>>() {
            let heap = &mut machine.heap;
            let class = match class {
                Class::Functor(functor) => heap.indicator(functor),
                Class::Type(name) => heap.build("type", &[Term::named(name)]),
            };
            let flags = [
                (true, option),
                (transformer.protects_arguments, "protect_arg"),
                (transformer.is_top_only, "top_only"),
            ];
            let options: Vec<Term> = flags.iter().filter(|flag| flag.0).map(|flag| Term::named(flag.1)).collect();
            let parts = [class, heap.indicator(transformer.predicate), heap.list(&options), transformer.module.into()];
            answers.push(heap.list(&parts));
        }
    }
    let question = machine.heap.list(args.as_slice());
    machine.unify_each(args, question, answers)
}

fn erase_macro(machine: &mut Machine, args: Args) -> Outcome {
    let class = macros::expect_class(machine, args[0])?;
    let erased = STAGES.map(|(stage, _)| machine.state::<Macros>().table(stage).remove(&class, args.module));
    if erased.iter().any(Option::is_some) { Ok(true) } else { Err(Exception::existence("macro", args[0])) }
}
