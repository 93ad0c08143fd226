//! A word as a ring of letters, read clockwise from the top.

use std::f64::consts::TAU;

use unicode_width::UnicodeWidthStr;

use super::{square, towards};
use crate::document::{Part, RingView, StepView};
use crate::render::escape::markup as escape;
use crate::render::text::word;

const MAX_LETTERS: usize = 64;
/// An arrow in the middle that shows the direction of reading.
const TURN: &str = "<path class=\"turn\" d=\"M-11 -11A15.5 15.5 0 1 1 -15.5 0m-4 6l4 -6l5 5\"/>";

/// The ring with the redex of `step` marked, unless the word is too long to draw. A word that is
/// not `closed` leaves a dashed gap for what may stand round it.
pub fn ring(names: &[String], step: Option<&StepView>, closed: bool) -> Option<String> {
    if names.len() > MAX_LETTERS {
        return None;
    }
    let bead = names.iter().map(|name| 9.0 + 4.5 * name.width() as f64).fold(14.0, f64::max);
    let slots = (names.len() + if closed { 0 } else { 1 + names.len() / 4 }).max(1) as f64;
    let radius = (slots * (2.0 * bead + 6.0) / TAU).max(48.0 + bead);
    let place = |slot: f64| towards((0.0, 0.0), radius, TAU * slot / slots);

    let mut content =
        format!("<circle class=\"{}\" r=\"{radius:.1}\"/>", if closed { "thread" } else { "thread open" });
    if !closed && names.len() > 1 {
        let last = names.len() as f64 - 1.0;
        let ((x, y), is_long) = (place(last), u8::from(2.0 * last > slots));
        content += &format!(
            "<path class=\"thread\" d=\"M0 {:.1}A{radius:.1} {radius:.1} 0 {is_long} 1 {x:.1} {y:.1}\"/>",
            -radius
        );
    }
    content += TURN;
    for (index, name) in names.iter().enumerate() {
        let (x, y) = place(index as f64);
        let class = if step.is_some_and(|step| step.covers(index, names.len())) { "bead redex" } else { "bead" };
        content += &format!(
            "<g class=\"{class}\" data-at=\"{index}\" transform=\"translate({x:.1} {y:.1})\"><circle r=\"{bead}\"/><text>{}</text></g>",
            escape(name)
        );
    }
    if let Some(step) = step.filter(|step| step.rule.lhs.is_empty()) {
        let (x, y) = place(step.at as f64 - 0.5);
        content += &format!("<g class=\"bead redex\"><circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"5\"/></g>");
    }
    Some(square("ring", &word(names), radius + bead + 4.0, &content))
}

/// A ring of processes, with the number and the role of each beside it, unless they are too many to draw.
pub fn processes(ring: &RingView) -> Option<String> {
    const LETTER: f64 = 7.0;
    const LINE: f64 = 16.0;
    let size = Some(ring.states.len()).filter(|&size| size <= MAX_LETTERS)?;
    // Each variable has a line of its own.
    let lines = |state: &'_ str| state.split(',').map(str::to_owned).collect::<Vec<_>>();
    let room = |lines: Vec<String>| {
        let width = lines.iter().map(|line| line.width()).max().unwrap_or(0) as f64;
        (LETTER * width).hypot(LINE * lines.len() as f64) / 2.0 + 6.0
    };
    let bead = ring.states.iter().map(|state| room(lines(state))).fold(LINE, f64::max);
    let radius = (size as f64 * (2.0 * bead + 10.0) / TAU).max(40.0 + bead);
    let captions: Vec<String> =
        (0..).zip(&ring.roles).map(|(index, role): (usize, _)| format!("{index} {role}")).collect();
    let margin = captions.iter().map(|caption| LETTER * caption.width() as f64).fold(LINE, f64::max);

    let mut content = format!("<circle class=\"thread\" r=\"{radius:.1}\"/>{TURN}");
    for (index, ((state, part), caption)) in ring.states.iter().zip(&ring.parts).zip(&captions).enumerate() {
        let angle = TAU * index as f64 / size as f64;
        let ((x, y), lines) = (towards((0.0, 0.0), radius, angle), lines(state));
        let class = match part {
            Part::Waits => "bead",
            Part::CanMove => "bead enabled",
            Part::Moves => "bead enabled redex",
        };
        content += &format!(
            "<g class=\"{class}\" data-at=\"{index}\" transform=\"translate({x:.1} {y:.1})\"><circle r=\"{bead:.1}\"/>"
        );
        for (row, line) in lines.iter().enumerate() {
            let height = LINE * (row as f64 - (lines.len() - 1) as f64 / 2.0);
            content += &format!("<text y=\"{height:.1}\">{}</text>", escape(line));
        }
        let (x, y) =
            towards((0.0, 0.0), radius + bead + (LINE + (margin - LINE) * angle.sin().abs()) / 2.0 + 2.0, angle);
        content +=
            &format!("</g><text class=\"caption\" x=\"{x:.1}\" y=\"{y:.1}\">{}</text>", escape(caption.trim_end()));
    }
    Some(square("ring", &word(&ring.states), radius + bead + margin + 4.0, &content))
}
