//! Which techniques race on a goal, and their shares of the time. Cheap ones come first.

use std::time::Duration;

use cycterm_core::{Mode, Problem, Transformation, Typing};
use cycterm_proof::steps::matrices::Domain;
use cycterm_proof::tiles::Scope;
use cycterm_proof::{Goal, Step};

use crate::branch::{Branch, Decomposition, Mirrored, Transformed, WithoutWeakLoops};
use crate::no::{Automata, BlockTransport, ClosureLoops, ExactLoops, Morphisms};
use crate::technique::Technique;
use crate::yes::{Labelling, MatchBounds, Matrices, PathOrder, TileWeighting, Tiled};
use crate::{Options, Strategy};

/// The widest tiles that are ever tried. Size limits end the search earlier on most problems.
const WIDEST: usize = 31;

/// The size of a problem up to which the string prover has a chance on its transformation.
const SMALL: usize = 100;

/// The choice of techniques for a portfolio.
#[derive(Clone, Copy, PartialEq)]
pub enum Plan {
    /// What the user has chosen, on the user's problem.
    Outermost,
    /// All techniques for both answers, on a transformed problem.
    StringProver,
    /// All techniques for termination.
    Termination,
    /// What suits dependency pairs.
    Pairs,
    /// Weights of tiles up to this width.
    Weights(usize),
    /// Letter weights, matrices and match bounds, on a tiled problem.
    Interpretations,
    /// Regular sets of cycles.
    Automata,
    /// The external prover.
    Backend,
}

/// A technique with its weight in a race.
pub type Entrant = (u64, Box<dyn Technique>);

/// A race being put together.
struct Field<'a> {
    /// The user's choice, or none for the default.
    chosen: &'a [Strategy],
    entrants: Vec<Entrant>,
}

impl Field<'_> {
    /// Enters a technique if its strategy is chosen. With weight 0 it runs only on request.
    fn add(&mut self, strategy: Strategy, weight: u64, technique: impl Technique + 'static) {
        if self.chosen.iter().any(|chosen| chosen.includes(strategy)) || (self.chosen.is_empty() && weight > 0) {
            self.entrants.push((weight.max(1), Box::new(technique)));
        }
    }

    fn add_matrices(&mut self, [natural, arctic, tropical]: [u64; 3]) {
        self.add(Strategy::Natural, natural, Matrices { domain: Domain::Natural });
        self.add(Strategy::Arctic, arctic, Matrices { domain: Domain::Arctic });
        self.add(Strategy::Tropical, tropical, Matrices { domain: Domain::Tropical });
    }

    fn add_cycle_refuters(&mut self, problem: &Problem) {
        self.add(Strategy::Loop, 4, ExactLoops);
        self.add(Strategy::Loop, 6, ClosureLoops);
        self.add(Strategy::Transport, 6, BlockTransport);
        self.add(Strategy::Automata, if Automata::is_promising(problem) { 30 } else { 6 }, Automata);
        if problem.is_relative() {
            self.add(Strategy::Automata, 2, WithoutWeakLoops);
        }
        self.add(Strategy::Morphism, 0, Morphisms);
    }

    fn add_cycle_provers(&mut self, goal: &Goal) {
        let scope = if goal.circulating { Scope::Recurrent } else { Scope::All };
        self.add(Strategy::MatchBounds, 4, MatchBounds { forward_closures: false });
        // On all cycles, this and labelling prove nothing in the TPDB that others do not prove sooner.
        let spare = u64::from(goal.circulating);
        self.add(Strategy::Tiling, 3 * spare, Tiled { scope, plan: Plan::Weights(1), patience: None });
        if !goal.circulating {
            self.add(
                Strategy::Circulation,
                20,
                Branch { name: "circulation", step: Step::Circulation, plan: Plan::Termination },
            );
        }
        self.add_matrices([2, 2, 2]);
        self.add(Strategy::Tiling, 2, tiled_interpretations(scope));
        self.add(Strategy::Labelling, spare, Labelling { plan: Plan::Weights(3) });
    }

    fn add_string_provers(&mut self, goal: &Goal) {
        if is_anchored(&goal.problem) {
            self.add(Strategy::DependencyPairs, 8, Decomposition);
        }
        let weight = if has_initial_letter(&goal.problem) { weight_of_tiles(&goal.problem) } else { 4 };
        self.add(Strategy::Tiling, weight, TileWeighting { scope: Scope::OverlapClosures, widths: 2..=WIDEST });
        self.add(Strategy::PathOrder, 4, PathOrder);
        self.add(Strategy::PathOrder, 4, Mirrored(PathOrder));
        if goal.is_plain_string() {
            let tiles = || TileWeighting { scope: Scope::ForwardClosures, widths: 2..=WIDEST };
            let tiled = || Tiled { scope: Scope::ForwardClosures, plan: Plan::Weights(1), patience: None };
            let pairs = || Branch { name: "dependency pairs", step: Step::DependencyPairs, plan: Plan::Pairs };
            self.add(Strategy::MatchBounds, 3, MatchBounds { forward_closures: true });
            self.add(Strategy::MatchBounds, 3, Mirrored(MatchBounds { forward_closures: true }));
            self.add(Strategy::Tiling, 2, tiles());
            self.add(Strategy::Tiling, 2, Mirrored(tiles()));
            self.add(Strategy::Tiling, 1, tiled());
            self.add(Strategy::Tiling, 1, Mirrored(tiled()));
            self.add(Strategy::DependencyPairs, 12, pairs());
            self.add(Strategy::DependencyPairs, 12, Mirrored(pairs()));
            self.add_matrices([4, 2, 0]);
        } else {
            self.add(Strategy::MatchBounds, 2, MatchBounds { forward_closures: false });
            self.add(
                Strategy::Tiling,
                3,
                Tiled { scope: Scope::OverlapClosures, plan: Plan::Weights(1), patience: None },
            );
            self.add_matrices([8, 4, 1]);
        }
        self.add(Strategy::Tiling, 2, tiled_interpretations(Scope::OverlapClosures));
        self.add(Strategy::Labelling, 1, Labelling { plan: Plan::Weights(3) });
    }

    /// Every technique for the goal's mode.
    fn add_all(&mut self, goal: &Goal, refute: bool) {
        let problem = &goal.problem;
        let scope = if goal.circulating { Scope::Recurrent } else { Scope::All };
        // In a typed string system most tiles are ill typed, and those of closures are not.
        let is_typed = problem.mode == Mode::String && has_initial_letter(problem);
        let weight = weight_of_tiles(problem) * if goal.circulating { 2 } else { 1 };
        self.add(Strategy::Tiling, weight, TileWeighting { scope, widths: 1..=if is_typed { 1 } else { WIDEST } });
        if problem.mode == Mode::Cycle {
            if refute {
                self.add_cycle_refuters(problem);
            }
            self.add_cycle_provers(goal);
        } else {
            if refute {
                self.add(Strategy::Loop, 8, ClosureLoops);
                self.add(Strategy::Loop, if is_typed { weight_of_tiles(problem) } else { 1 }, ExactLoops);
            }
            self.add_string_provers(goal);
        }
    }

    fn add_transformations(&mut self, problem: &Problem, options: &Options) {
        let asked = if options.backend.is_some() { Plan::Backend } else { Plan::StringProver };
        let plan = if self.chosen.is_empty() { Plan::StringProver } else { asked };
        self.add(
            Strategy::Split,
            u64::from(problem.size() < SMALL),
            Transformed { transformation: Transformation::Split, plan },
        );
        self.add(Strategy::Shift, 0, Transformed { transformation: Transformation::Shift, plan });
        self.add(Strategy::Rotate, 0, Transformed { transformation: Transformation::Rotate, plan });
    }

    /// The external prover gets the string problem, or split(R) if no transformation is chosen.
    fn add_backend(&mut self, problem: &Problem, options: &Options) {
        let Some(backend) = &options.backend else { return };
        if problem.mode == Mode::String {
            self.entrants.push((1, Box::new(backend.clone())));
        } else if !self
            .chosen
            .iter()
            .any(|chosen| matches!(chosen, Strategy::Split | Strategy::Shift | Strategy::Rotate))
        {
            self.entrants
                .push((4, Box::new(Transformed { transformation: Transformation::Split, plan: Plan::Backend })));
        }
    }
}

fn tiled_interpretations(scope: Scope) -> Tiled {
    Tiled { scope, plan: Plan::Interpretations, patience: Some(Duration::from_millis(50)) }
}

/// Only the LP scales to large systems, so its share grows with them.
fn weight_of_tiles(problem: &Problem) -> u64 {
    8 + problem.size().min(1500) as u64 / 8
}

fn has_initial_letter(problem: &Problem) -> bool {
    let typing = Typing::infer(problem);
    problem.letters().into_iter().any(|letter| typing.is_initial(letter))
}

/// Whether every strict rule starts with an initial letter, as dependency pairs do.
pub fn is_anchored(problem: &Problem) -> bool {
    let typing = Typing::infer(problem);
    problem.rules.iter().filter(|rule| rule.strict).all(|rule| rule.lhs.first().is_some_and(|&a| typing.is_initial(a)))
}

impl Plan {
    /// The techniques that race on `goal`.
    pub fn entrants(self, goal: &Goal, options: &Options) -> Vec<Entrant> {
        let chosen = if self == Plan::Outermost { &options.strategies[..] } else { &[] };
        let mut field = Field { chosen, entrants: Vec::new() };
        match self {
            Plan::Outermost => {
                field.add_all(goal, true);
                if goal.problem.mode == Mode::Cycle {
                    field.add_transformations(&goal.problem, options);
                }
                field.add_backend(&goal.problem, options);
            }
            Plan::StringProver => field.add_all(goal, true),
            Plan::Termination => field.add_all(goal, false),
            Plan::Pairs => {
                if is_anchored(&goal.problem) {
                    field.add(Strategy::DependencyPairs, 20, Decomposition);
                }
                field.add(Strategy::Tiling, 8, TileWeighting { scope: Scope::All, widths: 1..=1 });
                field.add(Strategy::Tiling, 2, TileWeighting { scope: Scope::OverlapClosures, widths: 2..=WIDEST });
                field.add_matrices([4, 8, 0]);
                field.add(Strategy::Tiling, 1, tiled_interpretations(Scope::OverlapClosures));
            }
            Plan::Weights(widest) => {
                let scope = if goal.circulating { Scope::Recurrent } else { Scope::All };
                field.add(Strategy::Tiling, 1, TileWeighting { scope, widths: 1..=widest });
            }
            Plan::Interpretations => {
                field.add(Strategy::Tiling, 20, TileWeighting { scope: Scope::All, widths: 1..=1 });
                field.add(Strategy::MatchBounds, 1, MatchBounds { forward_closures: goal.is_plain_string() });
                field.add_matrices([2, 2, 1]);
            }
            Plan::Automata => field.add(Strategy::Automata, 1, Automata),
            Plan::Backend => field.add_backend(&goal.problem, options),
        }
        field.entrants
    }
}
