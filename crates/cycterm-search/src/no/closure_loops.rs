//! Tests each closure `u →⁺ v` for a string loop, a cycle loop and a travelling head. No one order
//! of closures finds all long loops, so several take turns under growing limits.

use cycterm_core::{Mode, Problem, Symbol, Word, find_factor, mirrored};
use cycterm_proof::language::{Refutation, Witness};
use cycterm_proof::witness::{Direction, Head};
use num_integer::Integer;

use super::closures::{Closure, Closures, Order};
use super::lemmas::refutation;
use super::store::{Id, SPARE_ROOM};
use crate::options::Options;
use crate::technique::{Budget, Finding, Stop, Task, Technique};

const ORDERS: [Order; 8] = [
    Order { sides: [true, true], backwards: false, costs: [1, 1] },
    Order { sides: [false, true], backwards: false, costs: [1, 1] },
    Order { sides: [true, false], backwards: false, costs: [1, 1] },
    // A rule with an empty left side can act at two places that only a later step joins. Forward in
    // time no single step adds the letters between them.
    Order { sides: [true, true], backwards: true, costs: [1, 1] },
    Order { sides: [false, true], backwards: true, costs: [1, 1] },
    Order { sides: [true, false], backwards: true, costs: [1, 1] },
    Order { sides: [false, true], backwards: false, costs: [6, 1] },
    Order { sides: [true, false], backwards: false, costs: [6, 1] },
];
const BYTE_LIMITS: [usize; 5] = [20 << 10, 200 << 10, 2 << 20, 20 << 20, 120 << 20];
/// About a millisecond of search.
const GLANCE: usize = 150 << 10;

pub struct ClosureLoops;

impl Technique for ClosureLoops {
    fn name(&self) -> String {
        "loops and heads in closures".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["string-loop"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let mut orders = ORDERS.to_vec();
        for limit in BYTE_LIMITS {
            for order in std::mem::take(&mut orders) {
                match search(&mut Closures::new(&goal.problem, order, budget)?, goal.problem.mode, limit, budget) {
                    Ok(witness) => return Ok(refutation(&goal.problem, witness).into()),
                    Err(Stop::Size) => orders.push(order),
                    Err(Stop::Exhausted) => {}
                    Err(stop) => return Err(stop),
                }
            }
        }
        Err(if orders.is_empty() { Stop::Exhausted } else { Stop::Size })
    }
}

/// A loop or head among the first few thousand closures.
pub fn short_loop(problem: &Problem, budget: &Budget) -> Result<Refutation, Stop> {
    let witness = search(&mut Closures::new(problem, ORDERS[0], budget)?, problem.mode, GLANCE, budget)?;
    Ok(refutation(problem, witness))
}

/// Searches until the closures take `bytes`, and gives their number and true size. For the
/// benchmark in `examples/closures.rs`; not part of the stable interface.
pub fn enumerate_closures(problem: &Problem, bytes: usize) -> Result<(usize, usize), Stop> {
    let budget = Budget::root(&Options::default());
    let mut closures = Closures::new(problem, ORDERS[0], &budget)?;
    match search(&mut closures, problem.mode, bytes, &budget) {
        Ok(_) | Err(Stop::Size | Stop::Exhausted) => Ok((closures.len(), closures.bytes())),
        Err(stop) => Err(stop),
    }
}

/// Expands the closures until one is a witness, or they have grown by `limit` bytes.
pub fn search(closures: &mut Closures, mode: Mode, limit: usize, budget: &Budget) -> Result<Witness, Stop> {
    let limit = limit + closures.bytes();
    budget.reserve(limit + limit / SPARE_ROOM)?;
    let (mut tested, mut buffer) = (0, Word::new());
    while closures.bytes() <= limit {
        budget.check()?;
        for id in tested..closures.len() as Id {
            if let Some(witness) = test(closures, id, &closures.get(id, &mut buffer), mode) {
                return Ok(witness);
            }
        }
        tested = closures.len() as Id;
        if !closures.expand() {
            return Err(Stop::Exhausted);
        }
    }
    Err(Stop::Size)
}

fn test(closures: &Closures, id: Id, closure: &Closure, mode: Mode) -> Option<Witness> {
    let Closure { source, target, strict } = *closure;
    if !strict || target.len() < source.len() || loses_a_letter(source, target) {
        return None;
    }
    if find_factor(target, source).is_some() {
        return Some(Witness::StringLoop(closures.derivation(id, &[], &[])));
    }
    if mode == Mode::String {
        return None;
    }
    let (direction, [head, block, filler]) = match head_moving_left(source, target) {
        Some(found) => (Direction::Left, found),
        None => (Direction::Right, head_moving_left(&mirrored(source), &mirrored(target))?.map(|word| mirrored(&word))),
    };
    let derivation = if direction == Direction::Left {
        closures.derivation(id, &[], &filler)
    } else {
        closures.derivation(id, &filler, &[])
    };
    Some(if source.len() == target.len() {
        Witness::CycleLoop(derivation)
    } else {
        Witness::Head(Head { direction, head, block, derivation })
    })
}

/// A quick test that rules out most closures. Letters that share a counter only let more pass.
fn loses_a_letter(source: &[Symbol], target: &[Symbol]) -> bool {
    const COUNTERS: usize = 16;
    let mut gains = [0_i32; COUNTERS];
    target.iter().for_each(|a| gains[a.index() % COUNTERS] += 1);
    source.iter().for_each(|a| gains[a.index() % COUNTERS] -= 1);
    gains.iter().any(|&gain| gain < 0)
}

/// Reads the closure as `xⁱ h →⁺ h yʲ`, where `y` is the rotation `x₂x₁` of `x = x₁x₂`. Gives the
/// head `h x₂`, the block `x`, and `x₂`. The target must be no shorter than the source.
fn head_moving_left(source: &[Symbol], target: &[Symbol]) -> Option<[Word; 3]> {
    let is_equal = |u: &[Symbol], v: &[Symbol]| u.iter().zip(v).all(|(a, b)| a == b);
    let growth = target.len() - source.len();
    (1..=source.len()).filter(|&crossed| is_equal(&source[crossed..], target)).find_map(|crossed| {
        let (ahead, head) = source.split_at(crossed);
        let behind = &target[head.len()..];
        // If any block fits both lengths, so does its power of this length.
        let period = crossed.gcd(&growth);
        if !is_equal(&ahead[period..], ahead) || !is_equal(&behind[period..], behind) {
            return None;
        }
        let block = &ahead[..period];
        let cut = (1..=period)
            .rev()
            .find(|&cut| is_equal(&block[cut..], behind) && is_equal(&block[..cut], &behind[period - cut..]))?;
        Some([[head, &block[cut..]].concat(), block.to_vec(), block[cut..].to_vec()])
    })
}
