//! A diagram as SVG, legible on a light page and on a dark one: all text is inside the boxes, which are opaque.
//!
//! A program's text only ever appears as escaped character data.

use std::fmt::Write;

use quick_xml::escape::partial_escape;
use unicode_width::UnicodeWidthStr;

use super::diagram::{Diagram, Node, Value};
use super::placing::{Placing, Rectangle, Run};

/// Of a letter of the monospaced font at 13 pixels, with a little to spare.
const LETTER: f64 = 8.0;
const ROW: f64 = 24.0;
/// From the top of a row.
const BASELINE: f64 = 16.5;
const PADDING: f64 = 8.0;
const CORNER: f64 = 5.0;
const ARROWHEAD: f64 = 8.0;
/// The least reach of a bend.
const BEND: f64 = 24.0;
const MARGIN: f64 = 4.0;

/// A class of elements, the property that it sets, and its colours on a light page and on a dark one.
struct Paint(&'static str, &'static str, &'static str, &'static str);

const BODY: Paint = Paint("body", "fill", "#ffffff", "#1c2128");
const HEAD: Paint = Paint("head", "fill", "#e3edfa", "#25395a");
const SHARED_HEAD: Paint = Paint("shared", "fill", "#fde7bd", "#5c4212");
const RULE: Paint = Paint("rule", "stroke", "#d8dee4", "#373e47");
const TEXT: Paint = Paint("text", "fill", "#1f2328", "#e6edf3");
const LABEL: Paint = Paint("label", "fill", "#59636e", "#a5afba");
const NAME: Paint = Paint("name", "fill", "#0550ae", "#8cc4ff");
const PAINTS: [Paint; 7] = [BODY, HEAD, SHARED_HEAD, RULE, TEXT, LABEL, NAME];
/// These suit either page, since they lie on it and a viewer need not say which it is.
const LINE: &str = "#7d8590";
const SHARED_LINE: &str = "#d2830f";

/// The light colour is an attribute, for the viewers that know no style sheets.
impl std::fmt::Display for Paint {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Paint(class, property, light, _) = self;
        write!(formatter, r#"class="reclipse-{class}" {property}="{light}""#)
    }
}

pub fn render(diagram: &Diagram) -> String {
    let arrows: Vec<_> = diagram.arrows().collect();
    let placing = Placing::new(diagram.0.iter().map(size).collect(), &arrows);
    let mut canvas = Canvas::default();
    for (index, (node, &place)) in diagram.0.iter().zip(&placing.boxes).enumerate() {
        canvas.node(node, place, diagram.is_shared(index));
    }
    for arrow in arrows {
        let source = placing.boxes[arrow.from];
        let tail = (source.right() - PADDING - LETTER / 2.0, source.top + ROW * (arrow.row as f64 + 1.5));
        canvas.arrow(&placing.route(arrow, tail, ROW / 2.0), diagram.is_shared(arrow.to));
    }
    canvas.finish()
}

fn width_of(text: &str) -> f64 {
    text.width() as f64 * LETTER
}

fn label_width(node: &Node) -> f64 {
    node.rows.iter().map(|row| width_of(&row.label)).fold(0.0, f64::max) + 2.0 * PADDING
}

fn size(node: &Node) -> Rectangle {
    let value_width = |value: &Value| if let Value::Text(text) = value { width_of(text) } else { LETTER };
    let rows = node.rows.iter().map(|row| label_width(node) + value_width(&row.value));
    let heading =
        width_of(&node.title) + if node.names.is_empty() { 0.0 } else { 2.0 * LETTER + width_of(&node.names) };
    let width = rows.fold(heading, f64::max) + 2.0 * PADDING;
    Rectangle { width, height: ROW * (node.rows.len() + 1) as f64, ..Rectangle::default() }
}

#[derive(Default)]
struct Canvas {
    elements: String,
    /// Of all that has been drawn. Nothing lies left of 0.
    top: f64,
    right: f64,
    bottom: f64,
}

impl Canvas {
    fn add(&mut self, element: String) {
        self.elements.extend([&element, "\n"]);
    }

    fn reach(&mut self, x: f64, y: f64) {
        (self.top, self.right, self.bottom) = (self.top.min(y), self.right.max(x), self.bottom.max(y));
    }

    fn text(&mut self, text: &str, x: f64, top: f64, paint: Paint, attributes: &str) {
        let is_forbidden = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
        let text = partial_escape(text.replace(is_forbidden, "\u{fffd}"));
        self.add(format!(r#"<text x="{x}" y="{}" {paint}{attributes}>{text}</text>"#, top + BASELINE));
    }

    fn node(&mut self, node: &Node, place: Rectangle, is_shared: bool) {
        let (Rectangle { left, top, width, height }, right) = (place, place.right());
        let (head, line) = if is_shared { (SHARED_HEAD, SHARED_LINE) } else { (HEAD, LINE) };
        let corner = if node.is_variable { ROW / 2.0 } else { CORNER };
        let outline = format!(r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="{corner}""#);
        self.reach(right, top + height);
        self.add(format!("<g>\n{outline} {head}/>"));
        if !node.rows.is_empty() {
            self.rows(node, place);
        }
        self.text(
            &node.title,
            left + PADDING,
            top,
            if node.is_variable { NAME } else { TEXT },
            r#" font-weight="bold""#,
        );
        if !node.names.is_empty() {
            self.text(&node.names, right - PADDING, top, NAME, r#" font-weight="bold" text-anchor="end""#);
        }
        self.add(format!("{outline} fill=\"none\" stroke=\"{line}\"/>\n</g>"));
    }

    fn rows(&mut self, node: &Node, place: Rectangle) {
        let (Rectangle { left, width, .. }, top, height) = (place, place.top + ROW, place.height - ROW);
        let (side, base, divide) = (height - CORNER, width - 2.0 * CORNER, left + label_width(node));
        let corners = format!("q0 {CORNER} {CORNER} {CORNER}h{base}q{CORNER} 0 {CORNER} -{CORNER}");
        self.add(format!(r#"<path d="M{left} {top}v{side}{corners}V{top}z" {BODY}/>"#));
        let mut rules = format!("M{divide} {top}v{height}");
        for (index, row) in node.rows.iter().enumerate() {
            let top = top + ROW * index as f64;
            _ = write!(rules, "M{left} {top}h{width}");
            self.text(&row.label, left + PADDING, top, LABEL, "");
            if let Value::Text(text) = &row.value {
                self.text(text, divide + PADDING, top, TEXT, "");
            }
        }
        self.add(format!(r#"<path d="{rules}" fill="none" {RULE}/>"#));
    }

    fn arrow(&mut self, runs: &[Run], is_shared: bool) {
        let (Some(first), Some(last)) = (runs.first(), runs.last()) else { return };
        let sign = |run: &Run| if run.is_leftward { -1.0 } else { 1.0 };
        // The last bend ends early, so that the line meets the head squarely.
        let (back, mut runs) = (-sign(last) * ARROWHEAD, runs.to_vec());
        runs.last_mut().into_iter().for_each(|last| (last.start, last.end) = (last.start + back, last.end + back));
        let mut path = format!("M{} {}H{}", first.start, first.y, first.end);
        for (from, to) in runs.iter().zip(&runs[1..]) {
            let bend = ((to.start - from.end).abs() / 2.0).max(BEND);
            let (leaving, arriving) = (from.end + sign(from) * bend, to.start - sign(to) * bend);
            _ = write!(path, "C{leaving} {} {arriving} {y} {} {y}H{}", from.y, to.start, to.end, y = to.y);
            self.reach(leaving.max(arriving), to.y);
        }
        let colour = if is_shared { SHARED_LINE } else { LINE };
        self.add(format!(r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="1.5"/>"#));
        self.add(format!(r#"<circle cx="{}" cy="{}" r="3" fill="{colour}"/>"#, first.start, first.y));
        self.add(format!(r#"<path d="M{} {}l{back} -4v8z" fill="{colour}"/>"#, last.end, last.y));
    }

    fn finish(self) -> String {
        let (top, width, height) =
            (self.top - MARGIN, self.right + 2.0 * MARGIN, self.bottom - self.top + 2.0 * MARGIN);
        let dark = PAINTS.map(|Paint(class, property, _, dark)| format!(".reclipse-{class}{{{property}:{dark}}}"));
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="-{MARGIN} {top} {width} {height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13" xml:space="preserve">
<style>@media (prefers-color-scheme: dark) {{{}}}</style>
{}</svg>
"#,
            dark.concat(),
            self.elements
        )
    }
}
