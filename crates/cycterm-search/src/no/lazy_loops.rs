//! Looks for a string loop in forward closures in which [unit rules](super::units) wait until they
//! are needed. The closures grow to the right only, so the mirror image is worth a search too.

use cycterm_core::{Problem, Symbol, Word};
use cycterm_proof::language::Witness;
use cycterm_proof::witness::Derivation;

use super::lemmas::refutation;
use super::store::{Buckets, Id, SPARE_ROOM, Store};
use super::units::{LONGEST_WANTED, Shortcut, Shortcuts, Wanted};
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// What a letter costs in the first word of a closure, and in the last.
const COSTS: [[usize; 2]; 2] = [[1, 1], [6, 1]];
const BYTE_LIMITS: [usize; 4] = [100 << 10, 1 << 20, 8 << 20, 30 << 20];
const LONGEST_TARGET: usize = 2_000;

pub struct LazyLoops;

impl Technique for LazyLoops {
    fn name(&self) -> String {
        "loops with unit rules on demand".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["string-loop"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let shortcuts = Shortcuts::new(&goal.problem)?;
        let mut searches = COSTS.map(|costs| Search::new(&goal.problem, &shortcuts, costs));
        for limit in BYTE_LIMITS {
            budget.reserve(COSTS.len() * (limit + limit / SPARE_ROOM))?;
            for search in &mut searches {
                if let Some(derivation) = search.run(limit, budget)? {
                    return Ok(refutation(&goal.problem, Witness::StringLoop(derivation)).into());
                }
            }
        }
        Err(Stop::Size)
    }
}

struct Search<'a> {
    shortcuts: &'a Shortcuts<'a>,
    costs: [usize; 2],
    /// The letter between the two words of a stored closure; the next one if it is strict.
    separator: u32,
    store: Store,
    /// The parent of each closure, and its last step.
    origins: Vec<(Option<Id>, Shortcut)>,
    queue: Buckets<Id>,
}

impl<'a> Search<'a> {
    fn new(problem: &Problem, shortcuts: &'a Shortcuts<'a>, costs: [usize; 2]) -> Self {
        let letters = problem.alphabet.len();
        let (store, queue) = (Store::new(letters + 2), Buckets::new());
        let mut search = Search { shortcuts, costs, separator: letters as u32, store, origins: Vec::new(), queue };
        for (index, (_, rule, _)) in shortcuts.rules.iter().enumerate() {
            let origin = (None, Shortcut::new(index, [0, rule.lhs.len()]));
            search.add([&rule.lhs, &[]], rule.strict, [&[], &rule.rhs, &[]], origin);
        }
        search
    }

    fn add(&mut self, source: [&[Symbol]; 2], strict: bool, target: [&[Symbol]; 3], origin: (Option<Id>, Shortcut)) {
        let lengths = [&source[..], &target].map(|parts| parts.iter().map(|part| part.len()).sum::<usize>());
        let middle = [Symbol(self.separator + u32::from(strict))];
        if lengths[0] <= LONGEST_WANTED
            && lengths[1] <= LONGEST_TARGET
            && let (id, true) = self.store.insert(&[source[0], source[1], &middle, target[0], target[1], target[2]])
        {
            self.origins.push(origin);
            self.queue.push(self.costs[0] * lengths[0] + self.costs[1] * lengths[1], id);
        }
    }

    fn bytes(&self) -> usize {
        self.store.bytes() + (size_of::<(Option<Id>, Shortcut)>() + size_of::<Id>()) * self.origins.len()
    }

    /// Goes on until the closures take `limit` bytes.
    fn run(&mut self, limit: usize, budget: &Budget) -> Result<Option<Derivation>, Stop> {
        let (mut stored, mut wanted, mut steps) = (Word::new(), Wanted::default(), Vec::new());
        let shortcuts = self.shortcuts;
        while self.bytes() < limit {
            budget.check()?;
            let (_, id) = self.queue.pop().ok_or(Stop::Exhausted)?;
            self.store.read(id, &mut stored);
            let middle = stored.iter().position(|a| a.0 >= self.separator).unwrap_or(0);
            let (source, strict, target) =
                (&stored[..middle], stored[middle].0 > self.separator, &stored[middle + 1..]);
            if strict && target.len() >= source.len() {
                shortcuts.units.want(source, &mut wanted);
                if let Some(bounds) = wanted.find(target) {
                    return self.derivation(id, source, bounds).map(Some);
                }
            }
            for (index, (_, rule, lhs)) in shortcuts.rules.iter().enumerate() {
                let mut extended = Vec::new();
                lhs.scan(
                    target,
                    |bounds| steps.push((bounds, rule.lhs.len())),
                    |from, read| extended.push(([from, target.len()], read)),
                );
                for ([from, to], read) in steps.drain(..).chain(extended) {
                    let added = &rule.lhs[read..];
                    let origin = (Some(id), Shortcut::new(index, [from, to + added.len()]));
                    self.add(
                        [source, added],
                        strict || rule.strict,
                        [&target[..from], &rule.rhs, &target[to..]],
                        origin,
                    );
                }
            }
        }
        Ok(None)
    }

    /// The loop of a closure whose last word can become `source` between these bounds.
    fn derivation(&self, id: Id, source: &[Symbol], bounds: [usize; 2]) -> Result<Derivation, Stop> {
        let origin = |id: Id| self.origins[id as usize];
        let chain: Vec<_> = std::iter::successors(Some(origin(id)), |(parent, _)| parent.map(origin)).collect();
        let (mut word, mut steps) = (source.to_vec(), Vec::new());
        for &(_, shortcut) in chain.iter().rev() {
            self.shortcuts.take(shortcut, &mut word, &mut steps)?;
        }
        self.shortcuts.units.convert(&mut word, bounds, source, &mut steps)?;
        Ok(Derivation { start: source.to_vec(), steps })
    }
}
