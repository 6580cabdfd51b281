//! Random sessions whose true answers are known, and one falsehood for each.

use fastrand::Rng;

const ATOMS: &[&str] = &["oak", "elm", "yew", "fir", "ash", "'Big tree'", "\"a<b&c\"", "'x;y'", "[]"];

#[derive(Clone)]
pub struct Solution {
    pub output: Vec<String>,
    pub bindings: Vec<(&'static str, String)>,
}

#[derive(Clone)]
pub struct Query {
    pub text: String,
    pub solutions: Vec<Solution>,
}

#[derive(Clone)]
pub struct Session {
    pub program: Vec<String>,
    pub queries: Vec<Query>,
}

#[derive(Clone, Copy, Debug)]
pub enum Falsehood {
    Value,
    SolutionAdded,
    SolutionDropped,
    LineChanged,
    LineAdded,
    LineDropped,
}

pub const FALSEHOODS: [Falsehood; 6] = [
    Falsehood::Value,
    Falsehood::SolutionAdded,
    Falsehood::SolutionDropped,
    Falsehood::LineChanged,
    Falsehood::LineAdded,
    Falsehood::LineDropped,
];

fn value(rng: &mut Rng, depth: usize) -> String {
    let several = |rng: &mut Rng| (0..rng.usize(1..4)).map(|_| value(rng, depth - 1)).collect::<Vec<_>>().join(", ");
    match rng.usize(..if depth == 0 { 2 } else { 4 }) {
        0 => rng.i32(-50..500).to_string(),
        1 => ATOMS[rng.usize(..ATOMS.len())].to_owned(),
        2 => format!("[{}]", several(rng)),
        _ => format!("f({})", several(rng)),
    }
}

impl Session {
    /// Its first query has several solutions, and each of them prints.
    pub fn random(rng: &mut Rng) -> Session {
        let rows: Vec<(usize, String)> = (1..=rng.usize(2..5)).map(|key| (key, value(rng, 2))).collect();
        let mut program: Vec<String> = rows.iter().map(|(key, value)| format!("row({key}, {value}).")).collect();
        program.extend(
            ["", "told(K, V) :-", "    row(K, V),", "    N = K,", "    write(seen), writeln(N)."].map(String::from),
        );
        let solution = |(key, value): &(usize, String), prints: bool| Solution {
            output: prints.then(|| format!("seen{key}")).into_iter().collect(),
            bindings: vec![("K", key.to_string()), ("V", value.clone())],
        };
        let query = |text: &str, solutions| Query { text: text.to_owned(), solutions };
        let mut queries = vec![
            query("row(K, V).", rows.iter().map(|row| solution(row, false)).collect()),
            query("told(K, V), K < 2, !.", vec![solution(&rows[0], true)]),
            query("row(9, V).", vec![]),
            query("row(1, _).", vec![Solution { output: vec![], bindings: vec![] }]),
        ];
        rng.shuffle(&mut queries);
        queries.insert(0, query("told(K, V).", rows.iter().map(|row| solution(row, true)).collect()));
        Session { program, queries }
    }

    /// The same session with one query's answer wrong, and which that is.
    pub fn falsified(&self, falsehood: Falsehood, rng: &mut Rng) -> (Session, usize) {
        let mut session = self.clone();
        let suits = |query: &Query| match falsehood {
            Falsehood::Value => query.solutions.iter().any(|solution| !solution.bindings.is_empty()),
            Falsehood::SolutionAdded => query.text.contains('V'),
            Falsehood::SolutionDropped | Falsehood::LineAdded => !query.solutions.is_empty(),
            Falsehood::LineChanged | Falsehood::LineDropped => query.text.starts_with("told"),
        };
        let suitable: Vec<usize> = (0..self.queries.len()).filter(|&index| suits(&self.queries[index])).collect();
        let index = suitable[rng.usize(..suitable.len())];
        let solutions = &mut session.queries[index].solutions;
        let (count, place) = (solutions.len(), rng.usize(..solutions.len().max(1)));
        match falsehood {
            Falsehood::Value => {
                let (_, shown) = &mut solutions[place].bindings[rng.usize(..2)];
                let places: Vec<usize> = shown.match_indices(|it: char| it.is_ascii_digit()).map(|it| it.0).collect();
                match places.get(rng.usize(..places.len().max(1))) {
                    Some(&digit) => shown.insert(digit, '7'),
                    None => *shown = format!("g({shown})"),
                }
            }
            Falsehood::SolutionAdded => {
                solutions.insert(
                    rng.usize(..=count),
                    Solution { output: vec![], bindings: vec![("V", "extra".to_owned())] },
                );
            }
            // A page may stop before the last solution, so to drop that is no lie in every style.
            Falsehood::SolutionDropped => drop(solutions.remove(place.min(count.saturating_sub(2)))),
            Falsehood::LineChanged => solutions[place].output[0].push('0'),
            Falsehood::LineAdded => solutions[place].output.push("seen0".to_owned()),
            Falsehood::LineDropped => solutions[place].output.clear(),
        }
        (session, index)
    }
}
