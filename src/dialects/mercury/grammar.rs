//! A grammar rule is a clause with one more state variable, which has no name.
//!
//! ```text
//! p --> q, { G }, [a]              p(!S) :- q(!S), G, !.S = [a | !:S]
//! p --> X =^ f, ^ g := X           p(!S) :- X = !.S ^ f, !S ^ g := X
//! ```

use super::forms::{Walk, bare, lambda_head, with_args};
use crate::engine::Exception;
use crate::error_number::ErrorNumber;
use crate::expand::Expander;
use crate::nesting;
use crate::term::{Term, functors};

pub fn expand_clause(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    let clause = Lambdas(expander).map(clause, Lambdas::term)?;
    let Some([head, body]) = expander.machine.heap.parts(clause, "-->") else { return Ok(clause) };
    let mut rule = Rule::new(expander);
    let (head, pushback) =
        rule.heap().unpack(head, functors::COMMA).map_or((head, None), |[head, it]| (head, Some(it)));
    let head = rule.nonterminal(head).map_err(|error| error.numbered(ErrorNumber::GRAMMAR_HEAD))?;
    let mut goals = vec![rule.goal(body)?];
    goals.extend(pushback.map(|terminals| rule.terminals(terminals, "!:", "!.")).transpose()?);
    let body = expander.splice(&goals);
    Ok(expander.machine.heap.flat(functors::RULE, &[head, body]))
}

pub fn expand_query(expander: &mut Expander, query: Term) -> Result<Term, Exception> {
    Lambdas(expander).term(query)
}

/// Finds each `pred(Args, Mode, Mode) is det --> Body`.
struct Lambdas<'a, 'machine>(&'a mut Expander<'machine>);

impl<'machine> Walk<'machine> for Lambdas<'_, 'machine> {
    fn expander(&mut self) -> &mut Expander<'machine> {
        self.0
    }
}

impl Lambdas<'_, '_> {
    fn term(&mut self, term: Term) -> Result<Term, Exception> {
        if self.heap().has_functor(term, functors::QUOTATION) {
            return Ok(term);
        }
        let (term, module) = (self.map(term, Self::term)?, self.0.module);
        let heap = self.heap();
        let Some([head, body]) = heap.parts(term, "-->").filter(|_| lambda_head(heap, module, term).is_some()) else {
            return Ok(term);
        };
        let mut args: Vec<Term> = heap.args(bare(heap, head)).collect();
        let mut rule = Rule::new(self.0);
        for (mode, prefix) in args.iter_mut().rev().zip(["!:", "!."]) {
            let state = rule.state(prefix);
            *mode = rule.heap().build("::", &[state, *mode]);
        }
        let sides = [rule.heap().build("pred", &args), rule.goal(body)?];
        Ok(self.heap().flat(functors::RULE, &sides))
    }
}

struct Rule<'a, 'machine> {
    expander: &'a mut Expander<'machine>,
    state: Term,
}

impl<'machine> Walk<'machine> for Rule<'_, 'machine> {
    fn expander(&mut self) -> &mut Expander<'machine> {
        self.expander
    }
}

impl<'a, 'machine> Rule<'a, 'machine> {
    fn new(expander: &'a mut Expander<'machine>) -> Self {
        expander.because(|_| "a grammar rule has a state variable that is not written".to_owned());
        Rule { state: expander.machine.heap.new_var(), expander }
    }

    fn goal(&mut self, item: Term) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        let heap = self.heap();
        let (name, args) = (heap.shape(item).unwrap_or_default().0, heap.args(item).collect::<Vec<Term>>());
        let updated = args.first().and_then(|&target| heap.parts(target, "^"));
        let is_text = heap.as_string(item).is_some();
        let goal = match (name, &args[..], updated) {
            ("," | ";" | "|" | "->" | "*->" | "\\+", ..) => return self.map(item, Self::goal),
            ("!" | "true" | "fail", [], _) | ("=", [_, _], _) => return Ok(item),
            ("{}", &[goal], _) => return Ok(goal),
            ("[]" | "{}", [], _) => return Ok(Term::TRUE),
            ("some" | "do", &[first, body], _) => {
                let body = self.goal(body)?;
                return Ok(with_args(self.expander, item, &[first, body]));
            }
            ("=", &[value], _) => self.equation(value, "!."),
            (":=", &[value], _) => self.equation(value, "!:"),
            ("=^", &[value, fields], _) => {
                let selection = [self.state("!."), fields];
                let selection = self.heap().flat(functors::CARET, &selection);
                self.expander.originals.push((selection, item));
                self.heap().flat(functors::EQUALS, &[value, selection])
            }
            (":=", &[_, value], Some([fields])) => {
                let target = [self.state("!"), fields];
                let target = self.heap().flat(functors::CARET, &target);
                self.heap().flat(functors::ASSIGN, &[target, value])
            }
            _ if is_text || name == "." => self.terminals(item, "!.", "!:")?,
            _ if item.is_var() => {
                let args = [item, self.state("!")];
                self.heap().build("call", &args)
            }
            _ => self.nonterminal(item).map_err(|error| error.numbered(ErrorNumber::GRAMMAR_BODY))?,
        };
        self.expander.originals.push((goal, item));
        Ok(goal)
    }

    fn nonterminal(&mut self, item: Term) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        if let Some(functors::DOT | functors::COLON) = self.heap().functor(item) {
            let [home, inner] = [0, 1].map(|index| self.heap().arg(item, index));
            let inner = self.nonterminal(inner)?;
            return Ok(with_args(self.expander, item, &[home, inner]));
        }
        let state = self.state("!");
        self.heap().extend_callable(item, &[state]).ok_or_else(|| Exception::expected("callable", item).about(item))
    }

    /// `Whole = [Terminals | Rest]`, for two versions of the state.
    fn terminals(&mut self, item: Term, whole: &str, rest: &str) -> Result<Term, Exception> {
        let (rest, machine) = (self.state(rest), &mut *self.expander.machine);
        let terminals = match machine.heap.as_string(item) {
            Some(text) => text.chars().map(Term::from).collect(),
            None => machine.expect_list(item).map_err(|error| error.numbered(ErrorNumber::GRAMMAR_BODY).about(item))?,
        };
        let list = machine.heap.list_with_tail(&terminals, rest);
        Ok(self.equation(list, whole))
    }

    fn equation(&mut self, value: Term, prefix: &str) -> Term {
        let state = self.state(prefix);
        self.heap().flat(functors::EQUALS, &[state, value])
    }

    fn state(&mut self, prefix: &str) -> Term {
        let state = self.state;
        self.heap().build(prefix, &[state])
    }
}
