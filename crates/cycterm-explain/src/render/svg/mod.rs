//! Pictures. Rings and automata take their colours from the style sheet of the page.

mod automaton;
mod cactus;
mod ring;

pub use automaton::automaton;
pub use cactus::cactus;
pub use ring::{processes, ring};

type Point = (f64, f64);

/// The point at this distance from `centre`, at an angle clockwise from straight up.
fn towards(centre: Point, distance: f64, angle: f64) -> Point {
    (centre.0 + distance * angle.sin(), centre.1 - distance * angle.cos())
}

/// A picture of the square of this half width round the origin. The title is plain text.
fn square(class: &str, title: &str, half: f64, content: &str) -> String {
    let (size, title) = (2.0 * half, super::escape::markup(title));
    format!(
        "<svg class=\"{class}\" role=\"img\" aria-label=\"{title}\" width=\"{size:.0}\" viewBox=\"{0:.0} {0:.0} {size:.0} {size:.0}\">{content}</svg>",
        -half
    )
}
