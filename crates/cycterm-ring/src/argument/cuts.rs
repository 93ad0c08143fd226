//! The ways to read a ring as a word of windows. They differ in which windows come first.

use cycterm_protocol::livelock::Side;
use cycterm_protocol::{Count, Protocol, Scheduler, Sizes, State};

/// The most anchors that are tried.
const MAX_ANCHORS: usize = 2;
/// The most processes to its right that a window takes in before it is as wide as the protocol.
const MAX_LEAD: usize = 3;

pub struct Cut<'a> {
    /// The protocol, or its mirror image.
    pub protocol: &'a Protocol,
    pub sizes: Sizes,
    pub mirrored: bool,
    pub anchor: Vec<State>,
    /// How often windows grow to the right before they grow to the left.
    pub lead: usize,
    /// The scheduler of `protocol`, if it is not the one in question.
    pub scheduler: Option<Scheduler>,
    /// Whether all rings of a livelock may be taken to be illegitimate.
    pub is_closed: bool,
}

impl Cut<'_> {
    /// The side to which windows of this width grow. Beyond the protocol's width they take turns.
    pub fn side(&self, width: usize) -> Side {
        let is_right = width.checked_sub(self.protocol.width()).map_or(width <= self.lead, |excess| excess % 2 == 0);
        if is_right { Side::Right } else { Side::Left }
    }
}

/// The states of the kinds that the factors of a count have at an offset.
fn states_at(offset: usize, count: &Count, kinds: &[Vec<State>]) -> Vec<State> {
    let occurs =
        |kind: &&Vec<State>| count.factors.iter().any(|factor| kind.contains(&factor[offset.min(factor.len() - 1)]));
    kinds.iter().filter(occurs).flatten().copied().collect()
}

/// Sets of states that no move enters or leaves, and of which every admissible ring has one.
pub fn anchors(protocol: &Protocol) -> Vec<Vec<State>> {
    let (kinds, needed) = (protocol.kinds(), protocol.admissible().iter().filter(|count| count.least > 0));
    let mut anchors: Vec<Vec<State>> = needed.map(|count| states_at(0, count, &kinds)).collect();
    anchors.retain(|states| (1..protocol.states().len()).contains(&states.len()));
    anchors.dedup();
    anchors
}

pub fn cuts<'a>(protocol: &'a Protocol, mirror: &'a Protocol, sizes: Sizes) -> Vec<Cut<'a>> {
    let (kinds, width) = (protocol.kinds(), protocol.width());
    let needed = || protocol.admissible().iter().filter(|count| count.least > 0);
    let is_special = |states: &Vec<State>| (1..protocol.states().len()).contains(&states.len());
    let cut = |anchor: &Vec<State>, lead| Cut {
        protocol,
        sizes,
        mirrored: false,
        anchor: anchor.clone(),
        lead,
        scheduler: None,
        is_closed: true,
    };
    // Windows that are centred on their process come first.
    let mut leads: Vec<usize> = (0..width.min(MAX_LEAD + 1)).collect();
    leads.sort_by_key(|lead| (2 * lead + 1).abs_diff(width));

    // If two special processes stand side by side, the ring is a line with these ends.
    let mut pairs =
        needed().filter(|count| count.width() == 2).map(|count| [0, 1].map(|at| states_at(at, count, &kinds)));
    if let Some([_, first]) = pairs.find(|ends| ends.iter().all(is_special) && ends[0] != ends[1]) {
        return leads.iter().map(|&lead| cut(&first, lead)).collect();
    }
    let anchors = anchors(protocol);
    if anchors.is_empty() {
        return vec![cut(&Vec::new(), leads[0])];
    }
    let mut cuts = Vec::new();
    for anchor in anchors.iter().take(MAX_ANCHORS) {
        cuts.extend(leads.iter().map(|&lead| cut(anchor, lead)));
        // Only in the mirror image do all windows that hold the anchor come last.
        cuts.push(Cut { protocol: mirror, mirrored: true, ..cut(anchor, 0) });
    }
    cuts
}
