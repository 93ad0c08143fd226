//! The tree of all that runs, which says whose turn it is.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// What a first turn is taken to cost. So the smaller a share, the later its first turn, and the
/// likely techniques can finish before the others set up.
const SETUP: Duration = Duration::from_millis(2);

/// A claim on time, in proportion to the other claims in the same race.
#[derive(Clone, Copy, Debug)]
pub struct Weight {
    pub share: u64,
    /// After running for this long, the share is down to a half, and it goes on falling.
    pub fades_after: Option<Duration>,
    /// It goes before all that have none until it has run for this long.
    pub head_start: Duration,
}

impl From<u64> for Weight {
    fn from(share: u64) -> Weight {
        Weight { share, fades_after: None, head_start: Duration::ZERO }
    }
}

/// A technique, or a race of techniques, in the tree of all that run.
#[derive(Debug)]
pub struct Node {
    parent: Option<Arc<Node>>,
    depth: usize,
    weight: Weight,
    cancelled: AtomicBool,
    /// The nanoseconds that this subtree has run.
    used: AtomicU64,
    /// The nanoseconds that it may run.
    allowance: u64,
}

impl Node {
    pub fn new(parent: Option<&Arc<Node>>, weight: impl Into<Weight>, allowance: Option<Duration>) -> Arc<Node> {
        Arc::new(Node {
            parent: parent.cloned(),
            depth: parent.map_or(0, |parent| parent.depth + 1),
            weight: weight.into(),
            cancelled: false.into(),
            used: 0.into(),
            allowance: allowance.map_or(u64::MAX, |time| time.as_nanos() as u64),
        })
    }

    fn lineage(&self) -> impl Iterator<Item = &Node> {
        std::iter::successors(Some(self), |node| node.parent.as_deref())
    }

    pub(super) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.lineage().any(|node| node.cancelled.load(Relaxed))
    }

    pub fn is_out_of_time(&self) -> bool {
        self.lineage().any(|node| node.used.load(Relaxed) >= node.allowance)
    }

    /// The time that it has had for each unit of its share.
    fn pass(&self) -> f64 {
        let used = Duration::from_nanos(self.used.load(Relaxed));
        if used < self.weight.head_start {
            return 0.0;
        }
        let fading = self.weight.fades_after.map_or(0.0, |time| used.div_duration_f64(time));
        (used + SETUP).as_secs_f64() * (1.0 + fading) / self.weight.share as f64
    }

    /// `Less` if this node goes before the other. The race in which their branches part decides.
    pub(super) fn order(&self, other: &Node) -> Ordering {
        let depth = self.depth.min(other.depth);
        let pairs = self.lineage().skip(self.depth - depth).zip(other.lineage().skip(other.depth - depth));
        let rivals = pairs.take_while(|(own, other)| !std::ptr::eq(*own, *other)).last();
        rivals.map_or(self.depth.cmp(&other.depth), |(own, other)| own.pass().total_cmp(&other.pass()))
    }

    pub(super) fn charge(&self, time: Duration) {
        for node in self.lineage() {
            node.used.fetch_add(time.as_nanos() as u64, Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The turns that each leaf gets out of 1200 turns of a millisecond.
    fn turns(leaves: &[Arc<Node>]) -> Vec<usize> {
        let mut turns = vec![0; leaves.len()];
        for _ in 0..1200 {
            let next = (0..leaves.len()).min_by(|&a, &b| leaves[a].order(&leaves[b])).unwrap();
            leaves[next].charge(Duration::from_millis(1));
            turns[next] += 1;
        }
        turns
    }

    #[test]
    fn a_branch_divides_its_share_among_its_entrants() {
        let root = Node::new(None, 1, None);
        let branch = Node::new(Some(&root), 1, None);
        let leaves =
            [(&root, 1), (&branch, 1), (&branch, 2)].map(|(parent, share)| Node::new(Some(parent), share, None));
        assert!(turns(&leaves).iter().zip([600, 200, 400]).all(|(got, due)| got.abs_diff(due) <= 2));
    }

    #[test]
    fn a_fading_share_is_down_to_a_half_after_its_time() {
        let root = Node::new(None, 1, None);
        let fading = Weight { fades_after: Some(Duration::from_millis(400)), ..1.into() };
        let leaves = [fading, 1.into()].map(|weight| Node::new(Some(&root), weight, None));
        assert!(turns(&leaves)[0].abs_diff(400) <= 2);
    }
}
