//! Tiles: the factors of one width that a bad derivation needs.
//!
//! Each [`Scope`] gives a set of tiles such that, if the goal fails, then some derivation with
//! infinitely many strict steps has no other factors of that width. For a circulating goal that
//! derivation circulates too.

mod closures;
mod margins;
mod recurrent;
mod set;

use cycterm_core::{Alphabet, Mode, Symbol};
use serde::{Deserialize, Serialize};

use crate::goal::require_mode;
use crate::meter::require;
use crate::{Goal, Meter, Rejection};
pub use margins::{Case, Margins};
pub(crate) use recurrent::recurring_pairs;
pub use set::TileSet;

/// Which words of a width count as tiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scope {
    /// All words over the letters of the rules. A string is padded with any letters.
    All,
    /// Those that are created and consumed again and again. For circulating goals.
    Recurrent,
    /// The factors of right sides of forward closures, between end markers. For plain strings.
    ForwardClosures,
    /// The factors of right sides of overlap closures, between end markers. For strings.
    OverlapClosures,
}

impl Scope {
    /// The name of the proof rule that allows keeping to these tiles, if one is needed.
    pub fn rule(self) -> Option<&'static str> {
        match self {
            Scope::All => None,
            Scope::Recurrent => Some("recurrent"),
            Scope::ForwardClosures => Some("forward-closures"),
            Scope::OverlapClosures => Some("overlap-closures"),
        }
    }
}

/// The description of a [`TileSet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tiling {
    /// The length of a tile.
    pub width: usize,
    /// Which words of that length are tiles.
    pub scope: Scope,
}

impl Tiling {
    /// The end markers `◁` and `▷`: the two symbols after those of the alphabet.
    fn markers(alphabet: &Alphabet) -> [Symbol; 2] {
        [0, 1].map(|offset| Symbol(alphabet.len() as u32 + offset))
    }

    /// The names of the letters and end markers of a tile, with `separator` between them.
    pub fn name(alphabet: &Alphabet, tile: &[Symbol], separator: &str) -> String {
        let [left, _] = Tiling::markers(alphabet);
        let name = |&a: &Symbol| {
            if a < left {
                alphabet.name(a)
            } else if a == left {
                "◁"
            } else {
                "▷"
            }
        };
        tile.iter().map(name).collect::<Vec<_>>().join(separator)
    }
}

impl TileSet {
    /// Computes the tiles for a goal, if the scope is sound for it.
    pub fn new(goal: &Goal, tiling: Tiling, meter: &mut Meter) -> Result<TileSet, Rejection> {
        let problem = &goal.problem;
        let letters = problem.letters();
        // Foreign letters are dealt with by mapping them to one of ours.
        require!(!letters.is_empty(), "there is no letter to make tiles of");
        let empty = TileSet::empty(problem.alphabet.len() + 2, tiling.width)?;
        let tiles = match tiling.scope {
            Scope::All => (1..tiling.width).try_fold(empty.of_letters(&letters), |tiles, _| tiles.widened(meter))?,
            Scope::Recurrent => {
                require!(goal.circulating, "recurrent tiles can be used for circulating derivations only");
                recurrent::tiles(problem, &empty, meter)?
            }
            Scope::ForwardClosures | Scope::OverlapClosures => {
                require_mode(problem, Mode::String, "tiles of closures")?;
                require!(tiling.width >= 2, "tiles with end markers need a width of at least 2");
                if tiling.scope == Scope::ForwardClosures {
                    goal.require_plain_string("forward closures")?;
                }
                closures::tiles(problem, tiling.scope, empty, meter)?
            }
        };
        tiles.sorted(meter)
    }
}
