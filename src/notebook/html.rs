//! Outlines and explanations as HTML. It names no colour, so it suits any theme, and all text goes through [`text`].

use quick_xml::escape::escape;

use crate::teaching::{Below, Branch, Outline, Section};

const CODE: &str = "font-family:monospace;white-space:pre-wrap";
const TABLE: &str = "margin:0.25em 0;font-size:inherit";
const CELL: &str = "text-align:left;padding:0.25em 0.75em";

/// Jupyter typesets what stands between dollar signs, unless it is in an element of these classes.
const NO_MATHEMATICS: &str = r#"class="tex2jax_ignore mathjax_ignore""#;

fn text(element: &str, style: &str, text: &str) -> String {
    format!(r#"<{element} style="{style}">{}</{element}>"#, escape(text))
}

pub fn outline(Outline { heading, below }: &Outline) -> String {
    let body = match below {
        Below::Nothing => return format!("<div {NO_MATHEMATICS}>{}</div>", text("div", CODE, heading)),
        Below::Table(cells, omitted) => table(cells, *omitted),
        Below::Branches(..) => format!(r#"<table style="{TABLE}"><tbody>{}</tbody></table>"#, rows(below, 0)),
    };
    format!("<div {NO_MATHEMATICS}>{}{body}</div>", text("div", &format!("{CODE};font-weight:bold"), heading))
}

/// A tree has a row for each branch, indented by its depth.
fn rows(below: &Below, depth: usize) -> String {
    let (cell, indented) = (format!("{CELL};{CODE}"), format!("{CELL};{CODE};padding-left:{}.75em", 2 * depth));
    let wide_row = |inner: String| format!(r#"<tr><td colspan="3" style="{indented}">{inner}</td></tr>"#);
    let row = |Branch { label, kind, summary, below }: &Branch| {
        let kind = text("td", &format!("{cell};opacity:0.7;font-style:italic"), kind);
        let [label, summary] = [text("th", &indented, label), text("td", &cell, summary)];
        format!("<tr>{label}{kind}{summary}</tr>{}", rows(below, depth + 1))
    };
    match below {
        Below::Nothing => String::new(),
        Below::Table(cells, omitted) => wide_row(table(cells, *omitted)),
        Below::Branches(branches, omitted) => branches.iter().map(row).chain(rest(*omitted).map(wide_row)).collect(),
    }
}

fn table(cells: &[Vec<String>], omitted: usize) -> String {
    let style = format!("{CELL};{CODE}");
    let row = |element: &str, row: &[String]| {
        format!("<tr>{}</tr>", row.iter().map(|cell| text(element, &style, cell)).collect::<String>())
    };
    let Some((names, records)) = cells.split_first() else { return String::new() };
    let (head, body) = (row("th", names), records.iter().map(|record| row("td", record)).collect::<String>());
    let rest = rest(omitted).unwrap_or_default();
    format!(r#"<table style="{TABLE}"><thead>{head}</thead><tbody>{body}</tbody></table>{rest}"#)
}

fn rest(omitted: usize) -> Option<String> {
    (omitted > 0).then(|| text("div", CODE, &format!("… {omitted} more")))
}

pub fn explanation(sections: &[Section]) -> String {
    let section = |Section { title, reasons, code }: &Section| {
        let mut html = text("div", "font-weight:bold;margin-top:0.25em", title);
        if !reasons.is_empty() {
            let items: String = reasons.iter().map(|reason| format!("<li>{}</li>", prose(reason))).collect();
            html += &format!(r#"<ul style="margin:0.25em 0">{items}</ul>"#);
        }
        if !code.is_empty() {
            html += &text("pre", "margin:0.25em 0", &code.join("\n"));
        }
        html
    };
    format!("<div {NO_MATHEMATICS}>{}</div>", sections.iter().map(section).collect::<String>())
}

/// What stands between backquotes is code.
fn prose(sentence: &str) -> String {
    let pieces = sentence.split('`').zip([false, true].into_iter().cycle());
    pieces.map(|(piece, is_code)| if is_code { text("code", CODE, piece) } else { escape(piece).into() }).collect()
}
