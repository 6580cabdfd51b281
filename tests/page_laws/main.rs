//! Seeded laws of `check`, for every style of answer in every format of page.
//!
//! `PAGE_SEEDS=20 cargo test --test page_laws` tries twenty times as many pages.

mod formats;
mod session;
mod styles;
#[path = "../support/mod.rs"]
mod support;

use fastrand::Rng;

use self::formats::{FORMATS, Page};
use self::session::{FALSEHOODS, Session};
use self::styles::STYLES;
use self::support::Sandbox;

struct Sample {
    name: String,
    page: Page,
    /// The query whose answer is wrong, if one is.
    wrong: Option<usize>,
}

/// For each style and format, a page with each of two falsehoods, which take turns; or else a true one.
fn samples(seed: u64, are_false: bool) -> Vec<Sample> {
    let rounds = std::env::var("PAGE_SEEDS").map_or(1, |rounds| rounds.parse().unwrap());
    let (mut rng, mut samples) = (Rng::with_seed(seed), Vec::new());
    for round in 0..rounds * (1 + usize::from(are_false)) {
        for (row, &style) in STYLES.iter().enumerate() {
            for (column, format) in FORMATS.iter().enumerate() {
                let falsehood =
                    are_false.then(|| FALSEHOODS[(row + column + round * 3 + round / 2) % FALSEHOODS.len()]);
                let truth = Session::random(&mut rng);
                let (session, wrong) = falsehood.map(|falsehood| truth.falsified(falsehood, &mut rng)).unzip();
                let page = format.write(&session.unwrap_or(truth), style, rng.fork());
                let lie = falsehood.map_or("True".to_owned(), |falsehood| format!("{falsehood:?}"));
                samples.push(Sample { name: format!("{round}-{style:?}-{lie}-{}", format.name), page, wrong });
            }
        }
    }
    samples
}

fn sandbox_of(samples: &[Sample]) -> Sandbox {
    samples.iter().fold(Sandbox::new(), |sandbox, sample| sandbox.file(&sample.name, &sample.page.text))
}

/// The lines of this page that the report gives under this heading.
fn reported(report: &str, heading: &str, sample: &Sample) -> Vec<usize> {
    let start = format!("{heading} ./{}:", sample.name);
    report.lines().filter_map(|line| line.strip_prefix(&start)?.split(':').next()?.parse().ok()).collect()
}

/// Shows the first few of the samples that break a law, and how many do.
#[track_caller]
fn assert_all(samples: &[Sample], report: &str, complaint: impl Fn(&Sample) -> Option<String>) {
    let excerpt =
        |sample: &Sample| report.split("\n\n").filter(|part| part.contains(&sample.name)).take(1).collect::<String>();
    let broken: Vec<(&Sample, String)> = samples.iter().filter_map(|it| Some((it, complaint(it)?))).collect();
    let shown = broken.iter().take(4).map(|(sample, why)| {
        let answer = sample.wrong.map_or("", |wrong| &sample.page.text[sample.page.queries[wrong].1.clone()]);
        format!("== {}\n{answer}\n-- {why}\n{:.600}\n", sample.name, excerpt(sample))
    });
    let names: Vec<&str> = broken.iter().map(|(sample, _)| &sample.name[..]).collect();
    assert!(broken.is_empty(), "{}\n{} of {}: {names:?}", shown.collect::<String>(), broken.len(), samples.len());
}

#[test]
fn a_true_page_passes() {
    let samples = samples(1, false);
    let run = sandbox_of(&samples).run(&["check", "."], "");
    assert_all(&samples, &run.stdout, |sample| {
        (!reported(&run.stdout, "FAIL", sample).is_empty()).then(|| "it fails".to_owned())
    });
    let queries: usize = samples.iter().map(|sample| sample.page.queries.len()).sum();
    assert_eq!(run.summary(), format!("{queries} passed, 0 failed\n"));
}

#[test]
fn one_false_value_solution_or_line_fails_its_query_and_no_other() {
    let samples = samples(2, true);
    let run = sandbox_of(&samples).run(&["check", "--allow-unanswered", "."], "");
    assert_all(&samples, &run.stdout, |sample| {
        let (failed, (wanted, _)) = (reported(&run.stdout, "FAIL", sample), &sample.page.queries[sample.wrong?]);
        (failed != [*wanted]).then(|| format!("line {wanted} is wrong, and lines {failed:?} fail"))
    });
}

#[test]
fn blessing_changes_only_the_wrong_answer_and_then_the_page_passes() {
    let samples = samples(3, true);
    let sandbox = sandbox_of(&samples);
    let blessing = sandbox.run(&["check", "--bless", "."], "");
    let check = sandbox.run(&["check", "."], "");
    assert_all(
        &samples,
        &format!("{}\n\n{}", check.stdout, blessing.stdout.replace("BLESSED", "\nBLESSED")),
        |sample| {
            let (before, after) = (&sample.page.text, sandbox.read(&sample.name));
            let (_, answer) = &sample.page.queries[sample.wrong?];
            let tags = |text: &str| text.matches('<').count();
            let keeps_tags = !sample.name.contains("-pre.") || tags(before) == tags(&after);
            let is_confined =
                after.strip_prefix(&before[..answer.start]).is_some_and(|rest| rest.ends_with(&before[answer.end..]));
            let passes = reported(&check.stdout, "FAIL", sample).is_empty();
            (!is_confined || !keeps_tags || !passes)
                .then(|| format!("it became\n{:.300}", after.get(answer.start..).unwrap_or(&after)))
        },
    );
    assert_eq!((blessing.status, check.status), (Some(0), Some(0)));
}
