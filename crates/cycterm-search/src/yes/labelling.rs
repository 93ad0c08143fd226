//! Finds small models with SAT, and tries an inner plan on each labelled problem.

use std::time::Duration;

use cycterm_core::{Problem, Symbol};
use cycterm_proof::language::Step;
use cycterm_proof::steps::labelling::Model;
use rustc_hash::FxHashSet;

use crate::solvers::sat::{Formula, Lit};
use crate::technique::{Budget, Finding, Plan, STEP_WORK, Stop, Task, Technique};

const MAX_VALUES: usize = 6;
/// How many models of one size are tried. Systems with few constraints have too many.
const MODELS_PER_SIZE: usize = 150;
/// How many models get a full search.
const FEW_MODELS: usize = 4;

pub struct Labelling {
    pub then: &'static dyn Plan,
}

/// The same for a plan that would not end by itself: the first few models take turns.
pub struct PatientLabelling {
    pub then: &'static dyn Plan,
}

impl Technique for PatientLabelling {
    fn name(&self) -> String {
        "labelling, then a full search".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["labelling"]
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let mut steps = Vec::new();
        for size in 2..=MAX_VALUES {
            let mut models = Models::new(&task.goal.problem, size, budget)?;
            while steps.len() < FEW_MODELS
                && let Some(model) = models.next()?
            {
                steps.push(Step::Labelling(model));
            }
        }
        task.prove_after_any(steps, self.then, budget)
    }
}

impl Technique for Labelling {
    fn name(&self) -> String {
        "labelling".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["labelling"]
    }

    fn run(&self, task @ Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        for size in 2..=MAX_VALUES {
            let mut models = Models::new(&goal.problem, size, budget)?;
            for _ in 0..MODELS_PER_SIZE {
                let Some(model) = models.next()? else { break };
                match task.prove_after(Step::Labelling(model), STEP_WORK, self.then, budget) {
                    Err(Stop::Exhausted | Stop::Size) => budget.check()?,
                    result => return result,
                }
            }
        }
        Err(Stop::Exhausted)
    }
}

/// The strongly connected models of one size, up to renaming of their values.
struct Models {
    formula: Formula,
    letters: Vec<Symbol>,
    size: usize,
    /// For each letter and value, one literal for each image.
    maps: Vec<Vec<Vec<Lit>>>,
    seen: FxHashSet<Vec<Vec<usize>>>,
}

impl Models {
    fn new(problem: &Problem, size: usize, budget: &Budget) -> Result<Models, Stop> {
        let mut formula = Formula::new(budget);
        let letters = problem.letters();
        let maps: Vec<Vec<_>> =
            letters.iter().map(|_| (0..size).map(|_| one_of(&mut formula, size)).collect()).collect();
        for value in 1..size {
            let from_below = maps.iter().flat_map(|map| &map[..value]).map(|images| images[value]);
            formula.clause(&from_below.collect::<Vec<_>>());
            let to_below = maps.iter().flat_map(|map| &map[value..]).flat_map(|images| images[..value].to_vec());
            formula.clause(&to_below.collect::<Vec<_>>());
        }
        for rule in &problem.rules {
            for value in 0..size {
                let [lhs, rhs] = [&rule.lhs, &rule.rhs].map(|side| {
                    side.iter().rev().fold(
                        (0..size).map(|other| Lit::from(other == value)).collect(),
                        |current: Vec<Lit>, letter| {
                            let map = &maps[letters.partition_point(|other| other < letter)];
                            let ways =
                                |image: usize| (0..size).map(|from| vec![current[from], map[from][image]]).collect();
                            (0..size).map(|image| formula.implied_by(ways(image))).collect()
                        },
                    )
                });
                for (i, &left) in lhs.iter().enumerate() {
                    rhs.iter()
                        .enumerate()
                        .filter(|(j, _)| *j != i)
                        .for_each(|(_, &right)| formula.clause(&[!left, !right]));
                }
                formula.pause()?;
            }
        }
        Ok(Models { formula, letters, size, maps, seen: FxHashSet::default() })
    }

    fn next(&mut self) -> Result<Option<Model>, Stop> {
        while self.formula.solve_for(Duration::from_secs(1))? == Some(true) {
            let image = |images: &Vec<Lit>| images.iter().position(|&lit| self.formula.value(lit)).unwrap_or(0);
            let action: Vec<Vec<usize>> = self.maps.iter().map(|map| map.iter().map(image).collect()).collect();
            let chosen = self.maps.iter().flatten().zip(action.iter().flatten()).map(|(images, &image)| !images[image]);
            self.formula.clause(&chosen.collect::<Vec<_>>());
            let forms: Option<Vec<_>> = (0..self.size).map(|first| renumbered(&action, first)).collect();
            if forms.and_then(|forms| forms.into_iter().min()).is_some_and(|form| self.seen.insert(form)) {
                return Ok(Some(Model { size: self.size, action: self.letters.iter().copied().zip(action).collect() }));
            }
            self.formula.pause()?;
        }
        Ok(None)
    }
}

fn one_of(formula: &mut Formula, count: usize) -> Vec<Lit> {
    let literals = formula.fresh_many(count);
    formula.clause(&literals);
    for (i, &one) in literals.iter().enumerate() {
        literals[..i].iter().for_each(|&other| formula.clause(&[!one, !other]));
    }
    literals
}

/// The action with its values numbered breadth first from `first`, if that reaches them all.
fn renumbered(action: &[Vec<usize>], first: usize) -> Option<Vec<Vec<usize>>> {
    let size = action.first()?.len();
    let mut order = vec![first];
    for index in 0..size {
        let value = *order.get(index)?;
        for map in action {
            if !order.contains(&map[value]) {
                order.push(map[value]);
            }
        }
    }
    action
        .iter()
        .map(|map| order.iter().map(|&value| order.iter().position(|&other| other == map[value])).collect())
        .collect()
}
