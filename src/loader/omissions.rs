//! What the language leaves out on purpose, so that a program that needs it hears so once and plainly.

use crate::engine::{Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::term::{Functor, Term, functors};

/// What an omitted library is the existence error of.
const FEATURE: &str = "feature";

struct Omission {
    topic: &'static str,
    /// Each also stands for the libraries named after it: `ic` for `ic_sets`, `clp` for `clp/bounds`.
    libraries: &'static str,
    predicates: &'static str,
}

const OMISSIONS: &[Omission] = &[
    Omission {
        topic: "constraint solvers other than ic and clpfd on integers",
        libraries: "ic fd gfd sd ria range eplex chr ech repair tentative lds cumulative edge_finder edge_finder3 \
                    conjunto cardinal grasper flatzinc minizinc colgen bfs probing clp clpz clpb clpq clpr clpqr \
                    simplex constraint_pools notify_ports atts var_name",
        predicates: "intset intsets insetdomain fdset_member",
    },
    Omission { topic: "bounded reals", libraries: "", predicates: "breal breal_min breal_max breal_from_bounds" },
    Omission {
        topic: "engines and threads",
        libraries: "thread threads concurrency",
        predicates: "engine_create engine_resume engine_next engine_self thread_create thread_join thread_self \
                     mutex_create with_mutex",
    },
    Omission {
        topic: "sockets",
        libraries: "socket sockets remote http/http http/thread",
        predicates: "socket bind connect listen accept new_socket_server tcp_socket tcp_connect",
    },
    Omission { topic: "delimited continuations", libraries: "", predicates: "reset shift call_continuation" },
    Omission {
        topic: "running other programs",
        libraries: "process",
        predicates: "shell sh system exec exec_group process_create",
    },
    Omission {
        topic: "foreign code",
        libraries: "shlib dbi jpl",
        predicates: "external b_external load_foreign_library use_foreign_library",
    },
];

fn explanation(topic: &str) -> String {
    format!("reclipse leaves out {topic} on purpose")
}

fn refusal(name: &str, topic: &str) -> Exception {
    Exception::existence(FEATURE, Term::named(name)).numbered(ErrorNumber::UNIMPLEMENTED).note(explanation(topic))
}

/// The error for a library that is left out.
pub(super) fn of_library(name: &str) -> Option<Exception> {
    let is_kin =
        |family: &str| name.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with(['_', '/']));
    let omission = OMISSIONS.iter().find(|omission| omission.libraries.split_whitespace().any(is_kin))?;
    Some(refusal(name, omission.topic))
}

/// What to say of a call to an undefined predicate, if it is one that is left out.
pub(super) fn of_predicate(functor: Functor) -> Option<String> {
    let name = functor.name().name();
    let omission = OMISSIONS.iter().find(|omission| omission.predicates.split_whitespace().any(|known| known == name));
    omission.filter(|_| functor.arity() > 0).map(|omission| explanation(omission.topic))
}

pub(super) fn is_omission(machine: &Machine, ball: Term) -> bool {
    let formal = machine.heap.unpack(ball, functors::ERROR).map(|[formal, _]| formal);
    formal
        .and_then(|formal| machine.heap.parts(formal, "existence_error"))
        .is_some_and(|[kind, _]| kind == Term::named(FEATURE))
}
