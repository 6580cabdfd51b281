//! Seeded random programs must print the same whether or not garbage is collected all the time, and whether their
//! terms are written out, and so share a clause's skeleton, or built at run time.

mod support;

use fastrand::Rng;
use support::Sandbox;

const PROGRAMS: u64 = 150;
const PREDICATES: usize = 3;

const PRELUDE: &str = "
:- dynamic fact/1.
see(Term) :-
    write_term(Term, [max_depth(6), variables(anonymous)]), nl,
    incval(lines), ( getval(lines, 200) -> throw(enough) ; true ).
keep(Term) :- ( acyclic_term(Term), findall(x, fact(_), All), length(All) < 4 -> assertz(fact(Term)) ; true ).
run(Name) :- setval(lines, 0), catch(solve(Name), enough, true).
solve(Name) :-
    retractall(fact(_)),
    writeln(Name),
    functor(Term, t, 2),
    catch(( limit(12, call(Name, Term, 0)), see(Term), fail ; true ), ball(Ball), see(thrown(Ball))),
    see(Term).
";

#[derive(Clone, Copy, PartialEq)]
enum Terms {
    Written,
    Built,
}

/// Makes the same choices for either kind of terms.
struct Author {
    rng: Rng,
    terms: Terms,
    program: u64,
    predicate: usize,
    variables: usize,
    /// The variables in scope that are known to hold a compound of two arguments, and those that may hold anything.
    compounds: Vec<String>,
    values: Vec<String>,
}

impl Author {
    fn fresh(&mut self) -> String {
        self.variables += 1;
        format!("_V{}", self.variables)
    }

    fn compound(&mut self) -> String {
        self.compounds[self.rng.usize(..self.compounds.len())].clone()
    }

    fn value(&mut self) -> String {
        match self.rng.u8(..8) {
            0..3 => self.values[self.rng.usize(..self.values.len())].clone(),
            3 => self.compound(),
            4 => ["a", "\"text\"", "1.0e300", "100000000000000000000"][self.rng.usize(..4)].to_owned(),
            _ => self.rng.u8(..3).to_string(),
        }
    }

    /// A term's text. The goals that build it are added to `before`.
    fn term(&mut self, depth: usize, before: &mut Vec<String>) -> String {
        let mut part = || match self.rng.u8(..6) {
            0..2 if depth > 0 => self.term(depth - 1, before),
            2 => "_".to_owned(),
            3 | 4 => self.rng.u8(..3).to_string(),
            _ => self.value(),
        };
        let (left, right, name) = (part(), part(), self.fresh());
        if self.terms == Terms::Written {
            return format!("t({left}, {right})");
        }
        before.push(format!("{name} =.. [t, {left}, {right}]"));
        name
    }

    fn with_term(&mut self, goal: impl FnOnce(&str) -> String) -> String {
        let mut goals = Vec::new();
        let term = self.term(2, &mut goals);
        goals.push(goal(&term));
        goals.join(", ")
    }

    /// What it binds is out of scope afterwards.
    fn body(&mut self, depth: usize) -> String {
        let scope = (self.compounds.len(), self.values.len());
        let goals: Vec<String> = (0..self.rng.usize(1..5)).map(|_| self.goal(depth)).collect();
        self.compounds.truncate(scope.0);
        self.values.truncate(scope.1);
        format!("({})", goals.join(", "))
    }

    /// A term that is written in a called goal is made once, with that goal, so here both kinds are built.
    fn called_body(&mut self, depth: usize) -> String {
        let terms = std::mem::replace(&mut self.terms, Terms::Built);
        let body = self.body(depth);
        self.terms = terms;
        body
    }

    fn goal(&mut self, depth: usize) -> String {
        let (target, value, new, position) = (self.compound(), self.value(), self.fresh(), self.rng.u8(1..3));
        let update = if self.rng.bool() { "setarg" } else { "nb_setarg" };
        match self.rng.u8(..if depth == 0 { 17 } else { 24 }) {
            0 | 1 => {
                let goal = self.with_term(|term| format!("{new} = {term}"));
                self.compounds.push(new);
                goal
            }
            2..5 => format!("{update}({position}, {target}, {value})"),
            5 => self.with_term(|term| format!("{update}({position}, {target}, {term})")),
            6 => {
                self.compounds.push(new.clone());
                format!("( arg({position}, {target}, {new}), compound({new}) -> true ; {new} = {target} )")
            }
            7 | 8 => format!("see({target} - {value})"),
            9 => self.binding(new, |new| format!("member({new}, [0, 1, 2])")),
            10 => ["!", "!", "fail", "numlist(1, 40, _)"][self.rng.usize(..4)].to_owned(),
            11 => format!("{value} {} {}", ["=", "\\==", "\\="][self.rng.usize(..3)], self.value()),
            12 => format!("keep({value})"),
            13 => {
                let query = if self.rng.bool() { "fact(X)" } else { "retract(fact(X))" };
                self.binding(new, |new| format!("( {} ; true )", query.replace('X', new)))
            }
            14 if self.rng.u8(..3) == 0 => format!("throw(ball({value}))"),
            14..17 if self.predicate + 1 == PREDICATES => format!("see({target})"),
            14..17 => {
                let callee = format!("p{}_{}", self.program, self.rng.usize(self.predicate + 1..PREDICATES));
                self.with_term(|term| format!("{callee}({term}, {target})"))
            }
            17 | 18 => format!("( {} ; {} ), see({target})", self.body(depth - 1), self.body(depth - 1)),
            19 => format!("( {} -> {} ; {} )", self.body(depth - 1), self.body(depth - 1), self.body(depth - 1)),
            20 => format!("( {} , fail ; see({target}) )", self.body(depth - 1)),
            21 => format!("\\+ \\+ {}, see({target})", self.body(depth - 1)),
            22 => format!("catch({}, ball({new}), see({new} - {target}))", self.called_body(depth - 1)),
            _ => format!("findall({value}, {}, {new}), see({new} - {target})", self.called_body(depth - 1)),
        }
    }

    fn binding(&mut self, new: String, goal: impl FnOnce(&str) -> String) -> String {
        let goal = goal(&new);
        self.values.push(new);
        goal
    }
}

fn program(seed: u64, terms: Terms) -> String {
    let (compounds, values) = (vec!["_Term".to_owned()], vec!["_Value".to_owned()]);
    let mut author =
        Author { rng: Rng::with_seed(seed), terms, program: seed, predicate: 0, variables: 0, compounds, values };
    let mut text = String::new();
    for predicate in 0..PREDICATES {
        author.predicate = predicate;
        for _ in 0..author.rng.usize(1..4) {
            text +=
                &format!("p{seed}_{predicate}(_Term, _Value) :- {}, {}, see(_Term).\n", author.body(2), author.body(2));
        }
    }
    text
}

#[test]
fn neither_collection_nor_the_way_that_a_term_was_made_shows() {
    let scale: u64 = std::env::var("TROUBLE_SCALE").map_or(1, |scale| scale.parse().unwrap());
    for batch in 0..scale {
        let seeds = batch * PROGRAMS..(batch + 1) * PROGRAMS;
        let goal = format!("for(N, {}, {}) do concat_atom([p, N, '_0'], Name), run(Name)", seeds.start, seeds.end - 1);
        let outputs = |terms, sandbox: Sandbox| -> Vec<String> {
            let text: String = seeds.clone().map(|seed| program(seed, terms)).collect();
            let run =
                sandbox.file("random.ecl", PRELUDE.to_owned() + &text).run(&["-f", "random.ecl", "-e", &goal], "");
            assert_eq!(run.status, Some(0), "{}", run.stderr);
            format!("\n{}", run.stdout).split("\np").skip(1).map(str::to_owned).collect()
        };
        let expected = outputs(Terms::Built, Sandbox::new());
        assert_eq!(expected.len() as u64, PROGRAMS);
        assert!(expected.iter().filter(|output| output.lines().count() > 5).count() as u64 > PROGRAMS / 2);
        for (terms, sandbox) in [
            (Terms::Written, Sandbox::new()),
            (Terms::Written, Sandbox::new().collecting_constantly()),
            (Terms::Built, Sandbox::new().collecting_constantly()),
        ] {
            for ((seed, found), expected) in seeds.clone().zip(outputs(terms, sandbox)).zip(&expected) {
                assert_eq!(&found, expected, "{}", program(seed, terms));
            }
        }
    }
}
