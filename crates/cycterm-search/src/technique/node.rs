//! The tree of all that runs, which says what share of the time each part is due.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// A technique, or a race of techniques, in the tree of all that run.
#[derive(Debug)]
pub struct Node {
    parent: Option<Arc<Node>>,
    weight: u64,
    children_weight: AtomicU64,
    cancelled: AtomicBool,
    /// The nanoseconds that this subtree may still run.
    allowance: AtomicU64,
}

impl Node {
    pub fn new(parent: Option<&Arc<Node>>, weight: u64, allowance: Option<Duration>) -> Arc<Node> {
        if let Some(parent) = parent {
            parent.children_weight.fetch_add(weight, Relaxed);
        }
        let allowance = AtomicU64::new(allowance.map_or(u64::MAX, |time| time.as_nanos() as u64));
        Arc::new(Node {
            parent: parent.cloned(),
            weight,
            children_weight: AtomicU64::new(0),
            cancelled: false.into(),
            allowance,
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
        self.lineage().any(|node| node.allowance.load(Relaxed) == 0)
    }

    /// The fraction of all time that is due to this node.
    pub(super) fn share(&self) -> f64 {
        let fraction = |node: &Node| {
            node.parent.as_ref().map_or(1.0, |parent| node.weight as f64 / parent.children_weight.load(Relaxed) as f64)
        };
        self.lineage().map(fraction).product()
    }

    pub(super) fn charge(&self, time: Duration) {
        for node in self.lineage() {
            let _ =
                node.allowance.fetch_update(Relaxed, Relaxed, |left| Some(left.saturating_sub(time.as_nanos() as u64)));
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if let Some(parent) = &self.parent {
            parent.children_weight.fetch_sub(self.weight, Relaxed);
        }
    }
}
