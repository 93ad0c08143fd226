//! Removes the rules that do not fit between the pairs of neighbours that steps create.
//!
//! A pair of letters is *created* if it occurs in a right side, or if a step makes it out of a
//! created pair at one end of the redex. An empty right side makes one pair out of those at both
//! ends. No left side may be empty, since it could be applied in any gap.
//!
//! In a [circulating](super::circulation) derivation, each gap of the first cycle is crossed by a
//! redex sooner or later, or ends up inside one after merging with others. From then on every gap
//! goes back to the inside of a right side, and so has a created pair around it. These pairs are
//! then pruned as [recurrent tiles](crate::tiles::Scope::Recurrent) are. A rule that fits no context
//! of the remaining pairs is applied only finitely often.

use std::collections::BTreeSet;

use cycterm_core::{Problem, Symbol};
use foldhash::HashMap;

use crate::meter::require;
use crate::tiles::{Margins, recurring_pairs};
use crate::{Goal, Meter, Rejection};

type Relation = HashMap<Symbol, BTreeSet<Symbol>>;

fn relate(relation: &mut Relation, from: Symbol, to: Symbol) -> bool {
    relation.entry(from).or_default().insert(to)
}

fn related(relation: &Relation, from: Symbol) -> impl Iterator<Item = Symbol> {
    relation.get(&from).into_iter().flatten().copied()
}

/// The created pairs, in ascending order.
pub fn pairs(problem: &Problem, meter: &mut Meter) -> Result<Vec<[Symbol; 2]>, Rejection> {
    let [mut new_first, mut new_last, mut erased_up_to, mut erased_from]: [Relation; 4] = Default::default();
    let mut pending = Vec::new();
    for rule in &problem.rules {
        require!(!rule.lhs.is_empty(), "created pairs cannot be used with empty left sides");
        let (first, last) = (rule.lhs[0], rule.lhs[rule.lhs.len() - 1]);
        if let Some((&to_first, &to_last)) = rule.rhs.first().zip(rule.rhs.last()) {
            relate(&mut new_first, first, to_first);
            relate(&mut new_last, last, to_last);
        } else {
            relate(&mut erased_up_to, first, last);
            relate(&mut erased_from, last, first);
        }
        pending.extend(rule.rhs.windows(2).map(|pair| [pair[0], pair[1]]));
    }

    let (mut created, mut after, mut before) = (Vec::new(), Relation::default(), Relation::default());
    while let Some([left, right]) = pending.pop() {
        if !relate(&mut after, left, right) {
            continue;
        }
        relate(&mut before, right, left);
        created.push([left, right]);
        meter.store(4)?;
        let to_the_right = related(&erased_up_to, right).flat_map(|last| related(&after, last));
        let to_the_left = related(&erased_from, left).flat_map(|first| related(&before, first));
        let rights = related(&new_first, right).chain(to_the_right).map(|new| [left, new]);
        for pair in rights.chain(related(&new_last, left).chain(to_the_left).map(|new| [new, right])) {
            meter.store(1)?;
            pending.push(pair);
        }
        meter.spend(related(&erased_up_to, right).count() + related(&erased_from, left).count())?;
    }
    created.sort_unstable();
    Ok(created)
}

/// For each rule, whether it fits no context of the created pairs that recur.
pub fn unfit(goal: &Goal, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
    require!(goal.circulating, "created pairs can be used for circulating derivations only");
    let tiles = recurring_pairs(&goal.problem, &pairs(&goal.problem, meter)?, meter)?;
    Ok(Margins::new(&goal.problem, &tiles, meter)?.rules.iter().map(Option::is_none).collect())
}
