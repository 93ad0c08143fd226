//! Enumerates closures: derivations `u →⁺ v` in which every letter of `u` takes part.
//!
//! A closure grows by a step inside `v`, or by a step that overlaps an end of `v` and so extends
//! `u` (Guttag, Kapur and Musser, 1983). With the rules turned round it grows back in time instead.

use cycterm_core::{Problem, Rule, Symbol, Word, mirrored};
use cycterm_proof::witness::{Derivation, Rewrite};

use super::matcher::Matcher;
use super::store::{Buckets, Id, Store};
use crate::technique::{Budget, Stop};

const NO_PARENT: Id = Id::MAX;

/// Which closures are enumerated, and in what order.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    /// Whether closures are extended on the left, and on the right.
    pub sides: [bool; 2],
    /// Whether they grow back in time.
    pub backwards: bool,
    /// What a letter costs in the word that is only extended, and in the one that is rewritten.
    pub costs: [usize; 2],
}

/// A closure, in the direction of the rules.
pub struct Closure<'a> {
    pub source: &'a [Symbol],
    pub target: &'a [Symbol],
    pub strict: bool,
}

/// The last step of a closure. It starts before the rewritten word if `at` is negative.
#[derive(Clone, Copy)]
struct Origin {
    parent: Id,
    rule: u32,
    at: i32,
}

pub struct Closures {
    rules: Vec<Rule>,
    order: Order,
    /// The most letters by which one step may extend a closure.
    reach: usize,
    /// The letter between the two words of a stored closure; the next one if it is strict.
    separator: u32,
    /// For the left sides, and for their mirror images.
    matchers: [Matcher; 2],
    store: Store,
    origins: Vec<Origin>,
    queue: Buckets<Id>,
    /// Buffers for the closure that is being expanded, and for its steps.
    current: Word,
    steps: Vec<(usize, isize)>,
}

impl Closures {
    /// Starts from all rules.
    pub fn new(problem: &Problem, order: Order, budget: &Budget) -> Result<Closures, Stop> {
        let mut closures = Closures::empty(problem, order, budget)?;
        closures.restart(0..problem.rules.len(), usize::MAX);
        Ok(closures)
    }

    pub fn empty(problem: &Problem, order: Order, budget: &Budget) -> Result<Closures, Stop> {
        let mut rules = problem.rules.clone();
        if order.backwards {
            rules.iter_mut().for_each(|rule| std::mem::swap(&mut rule.lhs, &mut rule.rhs));
        }
        let letters = problem.alphabet.len();
        let mirrors: Vec<Word> = rules.iter().map(|rule| mirrored(&rule.lhs)).collect();
        let matchers = [
            Matcher::new(rules.iter().map(|rule| &rule.lhs[..]), letters, budget)?,
            Matcher::new(mirrors.iter().map(|lhs| &lhs[..]), letters, budget)?,
        ];
        let (store, queue) = (Store::new(letters + 2), Buckets::new());
        let (origins, current, steps) = Default::default();
        let separator = letters as u32;
        Ok(Closures { rules, order, reach: 0, separator, matchers, store, origins, queue, current, steps })
    }

    /// Forgets all closures, and starts from these rules, with steps that add at most `reach` letters.
    pub fn restart(&mut self, seeds: impl Iterator<Item = usize>, reach: usize) {
        (self.store, self.queue, self.reach) = (Store::new(self.separator as usize + 2), Buckets::new(), reach);
        self.origins.clear();
        for index in seeds {
            let Rule { lhs, rhs, strict } = self.rules[index].clone();
            let origin = Origin { parent: NO_PARENT, rule: index as u32, at: 0 };
            self.add([&[], &lhs, &[]], strict, [&[], &rhs, &[]], origin);
        }
    }

    /// The number of closures so far. They are numbered from 0.
    pub fn len(&self) -> usize {
        self.store.len()
    }

    pub fn bytes(&self) -> usize {
        self.store.bytes() + (size_of::<Origin>() + size_of::<Id>()) * self.len() + 2 * self.matchers[0].bytes()
    }

    /// The closure with this number, unpacked into `buffer`.
    pub fn get<'b>(&self, id: Id, buffer: &'b mut Word) -> Closure<'b> {
        self.store.read(id, buffer);
        let (fixed, strict, rewritten) = self.split(buffer);
        let (source, target) = if self.order.backwards { (rewritten, fixed) } else { (fixed, rewritten) };
        Closure { source, target, strict }
    }

    fn split<'b>(&self, stored: &'b [Symbol]) -> (&'b [Symbol], bool, &'b [Symbol]) {
        let middle = stored.iter().position(|a| a.0 >= self.separator).unwrap_or(0);
        (&stored[..middle], stored[middle].0 > self.separator, &stored[middle + 1..])
    }

    fn add(&mut self, fixed: [&[Symbol]; 3], strict: bool, rewritten: [&[Symbol]; 3], origin: Origin) {
        let middle = [Symbol(self.separator + u32::from(strict))];
        if let (id, true) =
            self.store.insert(&[fixed[0], fixed[1], fixed[2], &middle, rewritten[0], rewritten[1], rewritten[2]])
        {
            let length = |parts: [&[Symbol]; 3]| parts[0].len() + parts[1].len() + parts[2].len();
            self.origins.push(origin);
            self.queue.push(self.order.costs[0] * length(fixed) + self.order.costs[1] * length(rewritten), id);
        }
    }

    /// Adds all that the cheapest closure not yet expanded leads to, if there is one.
    pub fn expand(&mut self) -> bool {
        let Some((_, parent)) = self.queue.pop() else { return false };
        let (mut current, mut steps, rules) =
            (std::mem::take(&mut self.current), std::mem::take(&mut self.steps), std::mem::take(&mut self.rules));
        self.store.read(parent, &mut current);
        let (fixed, strict, word) = self.split(&current);
        let n = word.len() as isize;

        let state = self.matchers[0]
            .scan(word.iter().copied(), |rule, end| steps.push((rule, (end - rules[rule].lhs.len()) as isize)));
        let is_near = |&(rule, read): &(usize, usize)| rules[rule].lhs.len() - read <= self.reach;
        if self.order.sides[1] && self.reach > 0 {
            steps
                .extend(self.matchers[0].overlaps(state).filter(is_near).map(|(rule, read)| (rule, n - read as isize)));
        }
        if self.order.sides[0] && self.reach > 0 {
            let state = self.matchers[1].scan(word.iter().rev().copied(), |_, _| {});
            steps.extend(
                self.matchers[1]
                    .overlaps(state)
                    .filter(is_near)
                    .map(|(rule, read)| (rule, read as isize - rules[rule].lhs.len() as isize)),
            );
        }
        for (index, at) in steps.drain(..) {
            let Rule { lhs, rhs, strict: is_strict } = &rules[index];
            let end = at + lhs.len() as isize;
            let (left, right) = (&lhs[..(-at).max(0) as usize], &lhs[lhs.len() - (end - n).max(0) as usize..]);
            let rewritten = [&word[..at.max(0) as usize], rhs, &word[end.min(n) as usize..]];
            self.add(
                [left, fixed, right],
                strict || *is_strict,
                rewritten,
                Origin { parent, rule: index as u32, at: at as i32 },
            );
        }
        (self.current, self.steps, self.rules) = (current, steps, rules);
        true
    }

    /// The derivation of a closure, with `left` and `right` put round it.
    pub fn derivation(&self, id: Id, left: &[Symbol], right: &[Symbol]) -> Derivation {
        let mut steps = Vec::new();
        // How far the later extensions have moved the word of this step to the right.
        let mut shift = left.len();
        let mut next = id;
        while next != NO_PARENT {
            let Origin { parent, rule, at } = self.origins[next as usize];
            steps.push(Rewrite { rule: rule as usize, at: shift + at.max(0) as usize });
            shift += (-at).max(0) as usize;
            next = parent;
        }
        if !self.order.backwards {
            steps.reverse();
        }
        Derivation { start: [left, self.get(id, &mut Word::new()).source, right].concat(), steps }
    }
}
