//! The public interface.

use reclipse::{Error, Prolog};

fn values(prolog: &mut Prolog, query: &str, count: usize) -> Vec<String> {
    prolog.query(query).take(count).map(|answer| answer.unwrap().get("X").unwrap().to_owned()).collect()
}

#[test]
fn answers_are_found_only_when_asked_for() {
    let mut prolog = Prolog::new();
    assert_eq!(values(&mut prolog, "between(1, inf, X), assertz(seen(X))", 3), ["1", "2", "3"]);
    assert_eq!(values(&mut prolog, "seen(X).", 9), ["1", "2", "3"]);
}

#[test]
fn bindings_come_in_order_and_are_never_abbreviated() {
    let mut prolog = Prolog::new();
    let answer = prolog.query("B = \"b\", _Hidden = 1, numlist(1, 9000, A)").next().unwrap().unwrap();
    assert_eq!(answer.bindings().map(|(name, _)| name).collect::<Vec<_>>(), ["B", "A"]);
    assert_eq!(answer.get("B"), Some("\"b\""));
    assert!(answer.get("A").unwrap().ends_with("8999, 9000]"));
}

#[test]
fn an_error_is_the_last_item() {
    let mut prolog = Prolog::new();
    let items: Vec<_> = prolog.query("member(X, [1, 0, 2]), Y is 1 // X").collect();
    assert!(matches!(&items[..], [Ok(_), Err(Error::Aborted(message))] if message.starts_with("arithmetic exception")));
    assert_eq!(prolog.query("exit(3)").collect::<Vec<_>>(), [Err(Error::Halted(3))]);
}

#[test]
fn loading_names_its_errors_and_keeps_the_other_clauses() {
    let mut prolog = Prolog::new();
    let message = prolog.load("p(1).\np(2 3).\np(4).").unwrap_err().to_string();
    assert!(message.starts_with("syntax error") && message.contains(":2:5"), "{message}");
    assert_eq!(values(&mut prolog, "p(X)", 9), ["1", "4"]);
}

#[test]
fn deep_nesting_is_refused_on_a_small_stack() {
    let mut prolog = Prolog::new();
    prolog.load("down(N) :- M is N + 1, format(\"~@\", [down(M)]).").unwrap();
    assert_eq!(values(&mut prolog, "catch(down(0), error(X, _), true)", 1), ["resource_error(nesting)"]);
}
