//! Sets a session in a page of each format, among prose that looks as much like an answer as prose does.

use fastrand::Rng;

use super::session::Session;
use super::styles::Style;

const PROSE: &[&str] = &[
    "The rows come in order.",
    "K = 2 is the second key that we meet.",
    "No other row has that key, so the answer is yes.",
    "Prolog then replies:",
    "Très bien; the rest is left to you",
];

pub struct Format {
    pub name: &'static str,
    opener: &'static str,
    margin: &'static str,
    closer: &'static str,
    escape: fn(&str) -> String,
}

const fn format(name: &'static str, opener: &'static str, margin: &'static str, closer: &'static str) -> Format {
    Format { name, opener, margin, closer, escape: str::to_owned }
}

fn html(line: &str) -> String {
    let text = line.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
    text.replace("V =", "<var class=\"v\">V</var> =").replace("yes", "<b>yes</b>")
}

pub const FORMATS: [Format; 12] = [
    format("fenced.md", "```prolog\n", "", "\n```\n"),
    format("indented.md", "\n", "    ", "\n\n"),
    format("listed.md", "\n1. A step of the list\n\n   ~~~\n", "   ", "\n   ~~~\n\n"),
    format("quoted.md", "\n> ```\n", "> ", "\n> ```\n\n"),
    Format { escape: html, ..format("pre.md", "\n<pre>\n", "", "\n</pre>\n\n") },
    format("literal.rst", "\nIt goes like this::\n\n", "  ", "\n\n"),
    format("directive.rst", "\n.. code-block:: prolog\n   :linenos:\n\n", "   ", "\n\n"),
    format("listing.adoc", "\n[source,prolog]\n----\n", "", "\n----\n"),
    format("verbatim.tex", "\\begin{verbatim}\n", "", "\n\\end{verbatim}\n"),
    format("tight.tex", "\\begin{lstlisting}[language=Prolog]\n", "", "\\end{lstlisting}\n"),
    Format { escape: html, ..format("pre.html", "<pre><code class=\"language-prolog\">", "", "</code></pre>\n") },
    format("plain.txt", "\n", "    ", "\n\n"),
];

pub struct Page {
    pub text: String,
    /// For each query, the line of its prompt, from 1, and the bytes that hold its answer.
    pub queries: Vec<(usize, std::ops::Range<usize>)>,
}

impl Format {
    /// The layout depends on `rng` alone, so that a session and its falsified twin differ only in one answer.
    pub fn write(&self, session: &Session, style: Style, mut rng: Rng) -> Page {
        let (mut text, mut queries) = (String::new(), Vec::new());
        let lines = |lines: &[String]| {
            let lines =
                lines.iter().map(|line| format!("{}{}", self.margin, (self.escape)(line)).trim_end().to_owned());
            lines.collect::<Vec<_>>().join("\n")
        };
        let next_block = |rng: &mut Rng| format!("{}{}\n{}", self.closer, PROSE[rng.usize(..PROSE.len())], self.opener);
        text.extend([PROSE[0], "\n", self.opener, &lines(&session.program)]);
        for query in &session.queries {
            text.push_str(&if rng.bool() { next_block(&mut rng) } else { format!("\n{}\n", self.margin.trim_end()) });
            let [asked, answer] = style.write(query);
            let (number, prompt) = (text.matches('\n').count() + 1, text.len());
            text.push_str(&lines(&asked));
            let (is_apart, gap) = (rng.usize(..3) == 0, next_block(&mut rng));
            let start = match answer.is_empty() {
                true => prompt + text[prompt..].find('%').unwrap(),
                false if is_apart => text.len() + gap.len(),
                false => text.len(),
            };
            if !answer.is_empty() {
                text.extend([if is_apart { &gap } else { "\n" }, &lines(&answer)[..]]);
            }
            queries.push((number, start..text.len()));
        }
        text.extend([self.closer, PROSE[1]]);
        Page { text, queries }
    }
}
