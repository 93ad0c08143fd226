//! A small automaton, with its states on a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::{PI, TAU};

use super::{Point, square, towards};
use crate::document::AutomatonView;
use crate::render::escape::markup as escape;

const MAX_STATES: usize = 10;
const MAX_EDGES: usize = 36;
const STATE_RADIUS: f64 = 15.0;

/// The picture, unless it would be too crowded to read.
pub fn automaton(automaton: &AutomatonView) -> Option<String> {
    let states: BTreeSet<u32> = automaton.edges.iter().flat_map(|edge| [edge.from, edge.to]).collect();
    if states.len() > MAX_STATES || automaton.edges.len() > MAX_EDGES {
        return None;
    }
    let radius = if states.len() > 1 { 50.0 + 20.0 * states.len() as f64 } else { 0.0 };
    let angle = |state: u32| TAU * states.range(..state).count() as f64 / states.len() as f64;
    let place = |state: u32| towards((0.0, 0.0), radius, angle(state));

    let mut labels: BTreeMap<(u32, u32), Vec<String>> = BTreeMap::new();
    for edge in &automaton.edges {
        let label = format!("{}<tspan class=\"index\">{}</tspan>", escape(&edge.letter), escape(&edge.note));
        labels.entry((edge.from, edge.to)).or_default().push(label);
    }
    let (mut content, mut texts) = (String::new(), String::new());
    for ((from, to), labels) in labels {
        let (curve, (x, y)) =
            if from == to { self_loop(place(from), angle(from)) } else { arc(place(from), place(to)) };
        content += &curve;
        texts += &format!("<text class=\"label\" x=\"{x:.1}\" y=\"{y:.1}\">{}</text>", labels.join(", "));
    }
    for &state in &states {
        let ((x, y), inner) =
            (place(state), if automaton.accepting.contains(&state) { "<circle r=\"11.5\"/>" } else { "" });
        content += &format!(
            "<g class=\"state\" transform=\"translate({x:.1} {y:.1})\"><circle r=\"{STATE_RADIUS}\"/>{inner}<text>{state}</text></g>"
        );
    }
    Some(square("automaton", "The automaton", radius + 85.0, &(content + &texts)))
}

/// A curve through these control points with an arrowhead at its end, which it reaches at `angle`.
fn arrow([start, first, second, end]: [Point; 4], angle: f64) -> String {
    let pair = |(x, y): Point| format!("{x:.1} {y:.1}");
    let barb = |side: f64| pair(towards(end, 9.0, angle + PI + side * 0.38));
    format!(
        "<path class=\"edge\" d=\"M{}C{} {} {}\"/><path class=\"head\" d=\"M{}L{}L{}z\"/>",
        pair(start),
        pair(first),
        pair(second),
        pair(end),
        pair(end),
        barb(1.0),
        barb(-1.0)
    )
}

/// An edge that bends to its left, so that the edge back stays apart, and the place of its label.
fn arc(from: Point, to: Point) -> (String, Point) {
    const BEND: f64 = 0.25;
    let (angle, length) = ((to.0 - from.0).atan2(from.1 - to.1), (to.0 - from.0).hypot(to.1 - from.1));
    let (leaving, arriving) =
        (|distance| towards(from, distance, angle - BEND), |distance| towards(to, distance, angle + PI + BEND));
    let curve = arrow(
        [leaving(STATE_RADIUS), leaving(length / 3.0), arriving(length / 3.0), arriving(STATE_RADIUS)],
        angle + BEND,
    );
    (curve, towards(towards(from, 0.42 * length, angle), 0.065 * length + 10.0, angle - PI / 2.0))
}

fn self_loop(state: Point, outwards: f64) -> (String, Point) {
    let at = |distance, side: f64| towards(state, distance, outwards + side * 0.5);
    (
        arrow([at(STATE_RADIUS, -1.0), at(58.0, -1.0), at(58.0, 1.0), at(STATE_RADIUS, 1.0)], outwards + PI + 0.5),
        towards(state, 58.0, outwards),
    )
}
