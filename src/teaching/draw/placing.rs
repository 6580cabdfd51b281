//! Where the boxes stand, in columns from left to right, and the ways of the arrows between them.
//!
//! An arrow runs level through a column, in a lane that holds no box, and bends only between columns. A column is in
//! the order of the fields that lead to it; the layout crate, which knows nothing of fields, finds the heights.

use layout::adt::dag::NodeHandle;
use layout::core::base::Orientation::TopToBottom;
use layout::core::geometry::{Point, Position};
use layout::std_shapes::shapes::{Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use layout::topo::placer::Placer;
use rustc_hash::FxHashMap;

use super::diagram::Arrow;

const BETWEEN_COLUMNS: f64 = 60.0;
const BETWEEN_BOXES: f64 = 18.0;
const LANE: f64 = 10.0;
/// Boxes line up by their middles, but a tall one by a point this far down, since arrows come to its top.
const DEEPEST_ANCHOR: f64 = 56.0;

#[derive(Clone, Copy, Default)]
pub struct Rectangle {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rectangle {
    pub fn right(self) -> f64 {
        self.left + self.width
    }
}

/// A level part of an arrow.
#[derive(Clone, Copy)]
pub struct Run {
    pub start: f64,
    pub end: f64,
    pub y: f64,
    pub is_leftward: bool,
}

/// What takes room in a column. The arrows that go the same way to one box share a lane.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Box(usize),
    Lane { column: usize, to: usize, is_leftward: bool },
}

pub struct Placing {
    pub boxes: Vec<Rectangle>,
    column_of: Vec<usize>,
    /// The left and the right edge of each column.
    columns: Vec<(f64, f64)>,
    middles: FxHashMap<Slot, f64>,
}

impl Placing {
    /// Moves each box to its place. The arrows must lead from the first to all the others.
    pub fn new(boxes: Vec<Rectangle>, arrows: &[Arrow]) -> Placing {
        let column_of = assign_columns(boxes.len(), arrows);
        let mut placing = Placing { boxes, column_of, columns: Vec::new(), middles: FxHashMap::default() };
        placing.find_middles(arrows);
        let mut left = 0.0;
        for column in 0..=placing.column_of.iter().copied().max().unwrap_or(0) {
            let mut right = left;
            for (index, place) in placing.boxes.iter_mut().enumerate().filter(|it| placing.column_of[it.0] == column) {
                (place.left, place.top) = (left, placing.middles[&Slot::Box(index)] - place.height / 2.0);
                right = place.right().max(right);
            }
            placing.columns.push((left, right));
            left = right + BETWEEN_COLUMNS;
        }
        placing
    }

    /// From the point `tail` in one box to the side of the other, `depth` below its top.
    pub fn route(&self, arrow: Arrow, tail: (f64, f64), depth: f64) -> Vec<Run> {
        let (source, target, is_leftward) = (self.boxes[arrow.from], self.boxes[arrow.to], self.is_leftward(arrow));
        let (first, last) = (self.column_of[arrow.from], self.column_of[arrow.to]);
        let across = |column: usize, y: f64| {
            let (left, right) = self.columns[column];
            let (start, end) = if is_leftward { (right, left) } else { (left, right) };
            Run { start, end, y, is_leftward }
        };
        let mut runs = vec![Run { start: tail.0, end: self.columns[first].1, y: tail.1, is_leftward: false }];
        runs.extend((last < first).then(|| across(first, source.top - BETWEEN_BOXES / 2.0)));
        let mut lanes: Vec<Run> = self.lanes(arrow).map(|(column, lane)| across(column, self.middles[&lane])).collect();
        if is_leftward {
            lanes.reverse();
        }
        let end = if is_leftward { target.right() } else { target.left };
        [runs, lanes, vec![Run { end, ..across(last, target.top + depth) }]].concat()
    }

    fn is_leftward(&self, arrow: Arrow) -> bool {
        self.column_of[arrow.to] <= self.column_of[arrow.from]
    }

    /// From left to right, each with its column.
    fn lanes(&self, arrow: Arrow) -> impl Iterator<Item = (usize, Slot)> {
        let (first, last, is_leftward) =
            (self.column_of[arrow.from], self.column_of[arrow.to], self.is_leftward(arrow));
        (first.min(last) + 1..first.max(last))
            .map(move |column| (column, Slot::Lane { column, to: arrow.to, is_leftward }))
    }

    /// What each slot is joined to in the next column, from the top down. Arrows come back to a box's heading.
    fn links(&self, arrows: &[Arrow]) -> FxHashMap<Slot, Vec<Slot>> {
        let (leftward, rightward): (Vec<Arrow>, Vec<Arrow>) = arrows.iter().partition(|&&it| self.is_leftward(it));
        let mut links: FxHashMap<Slot, Vec<Slot>> = FxHashMap::default();
        for arrow in leftward.into_iter().chain(rightward).filter(|arrow| arrow.from != arrow.to) {
            let (left, right) = if self.is_leftward(arrow) { (arrow.to, arrow.from) } else { (arrow.from, arrow.to) };
            let mut previous = Slot::Box(left);
            for next in self.lanes(arrow).map(|(_, lane)| lane).chain([Slot::Box(right)]) {
                let known = links.entry(previous).or_default();
                known.extend((!known.contains(&next)).then_some(next));
                previous = next;
            }
        }
        links
    }

    /// The crate works downwards, so its rows are our columns.
    fn find_middles(&mut self, arrows: &[Arrow]) {
        let (links, mut graph) = (self.links(arrows), VisualGraph::new(TopToBottom));
        let mut handles = FxHashMap::from_iter([(Slot::Box(0), graph.add_node(self.element(Slot::Box(0))))]);
        let (mut rows, mut column): (Vec<Vec<NodeHandle>>, _) = (Vec::new(), vec![Slot::Box(0)]);
        while !column.is_empty() {
            rows.push(column.iter().map(|slot| handles[slot]).collect());
            for slot in std::mem::take(&mut column) {
                for &next in links.get(&slot).into_iter().flatten() {
                    let handle = *handles.entry(next).or_insert_with(|| {
                        column.push(next);
                        graph.add_node(self.element(next))
                    });
                    graph.dag.add_edge(handles[&slot], handle);
                }
            }
        }
        *graph.dag.ranks_mut() = rows;
        Placer::new(&mut graph).layout(false);
        self.middles = handles.into_iter().map(|(slot, handle)| (slot, graph.pos(handle).middle().x.round())).collect();
    }

    fn element(&self, slot: Slot) -> Element {
        let (shape, height) = match slot {
            Slot::Box(index) => (ShapeKind::None, self.boxes[index].height + BETWEEN_BOXES),
            Slot::Lane { .. } => (ShapeKind::Connector(None), LANE),
        };
        let anchor = Point::new((DEEPEST_ANCHOR - height / 2.0).min(0.0), 0.0);
        let pos = Position::new(Point::zero(), Point::new(height, BETWEEN_COLUMNS), anchor, Point::zero());
        Element { shape, pos, ..Element::empty_connector(TopToBottom) }
    }
}

/// Each box stands to the right of all that point to it, but for the arrows that close a cycle.
fn assign_columns(count: usize, arrows: &[Arrow]) -> Vec<usize> {
    let targets = |from: usize| arrows.iter().filter(move |arrow| arrow.from == from).map(|arrow| arrow.to);
    let (mut path, mut finished) = (vec![0], Vec::new());
    while let Some(&last) = path.last() {
        match targets(last).find(|target| !path.contains(target) && !finished.contains(target)) {
            Some(unseen) => path.push(unseen),
            None => finished.extend(path.pop()),
        }
    }
    let mut columns = vec![0; count];
    while let Some(from) = finished.pop() {
        targets(from)
            .filter(|to| finished.contains(to))
            .for_each(|to| columns[to] = columns[to].max(columns[from] + 1));
    }
    columns
}
