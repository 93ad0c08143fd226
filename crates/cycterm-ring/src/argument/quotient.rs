//! A smaller graph that allows the same weights.
//!
//! Nodes from which the same sequences of labels lead on can share a potential, and so can nodes to
//! which the same sequences lead. They are found by refining a partition until it is stable.

use cycterm_protocol::Numbering;
use cycterm_protocol::livelock::Graph;
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;

/// The node on the left, the labels before and after the move, and the node on the right.
pub type Link = (u32, u32, u32, u32);

pub struct Quotient {
    /// For each node of the graph, its node here.
    pub classes: Vec<u32>,
    pub is_cut: Vec<bool>,
    pub links: Vec<Link>,
}

impl Quotient {
    pub fn new(graph: &Graph, budget: &Budget) -> Result<Quotient, Stop> {
        let links = graph.edges().iter().map(|edge| (edge.from, edge.before, edge.after, edge.to)).collect();
        let mut quotient =
            Quotient { classes: (0..).take(graph.is_cut().len()).collect(), is_cut: graph.is_cut().to_vec(), links };
        for _direction in ["forwards", "backwards"] {
            quotient.merge(budget)?;
            quotient.links.iter_mut().for_each(|link| std::mem::swap(&mut link.0, &mut link.3));
        }
        Ok(quotient)
    }

    fn merge(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.links.sort_unstable();
        let (mut classes, mut count): (Vec<u32>, _) = (self.is_cut.iter().map(|&is_cut| is_cut.into()).collect(), 0);
        loop {
            budget.check()?;
            let (mut signatures, mut finer) = (Numbering::default(), classes.clone());
            for links in self.links.chunk_by(|a, b| a.0 == b.0) {
                let mut leaving: Vec<_> = links.iter().map(|link| (link.1, link.2, classes[link.3 as usize])).collect();
                leaving.sort_unstable();
                leaving.dedup();
                finer[links[0].0 as usize] = signatures.number((classes[links[0].0 as usize], leaving));
            }
            classes = finer;
            if std::mem::replace(&mut count, signatures.items.len()) == signatures.items.len() {
                break;
            }
        }
        let mut is_cut = vec![false; count];
        classes.iter().zip(&self.is_cut).for_each(|(&class, &flag)| is_cut[class as usize] = flag);
        self.is_cut = is_cut;
        let ends = self.links.iter_mut().flat_map(|link| [&mut link.0, &mut link.3]);
        ends.chain(&mut self.classes).for_each(|node| *node = classes[*node as usize]);
        self.links.sort_unstable();
        self.links.dedup();
        Ok(())
    }
}
