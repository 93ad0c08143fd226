//! Techniques that prove termination.

mod branch;
mod created_pairs;
mod decomposition;
mod labelling;
mod letter_weights;
mod match_bounds;
mod matrices;
mod orders;
mod refinement;
mod relaxation;
mod rewording;
mod tile_weights;
mod tiled;
mod weight_program;

pub use branch::Branch;
pub use created_pairs::CreatedPairs;
pub use decomposition::Decomposition;
pub use labelling::{Labelling, PatientLabelling};
pub use letter_weights::{LetterWeights, Shortening};
pub use match_bounds::{Capped, MatchBounds};
pub use matrices::{BelowZero, LocalSearch, Matrices, QuasiPeriodic};
pub use orders::{OrderApart, PathOrder, Shortlex, WeightedOrder, Wreath};
pub use refinement::Refinement;
pub use rewording::{DropEnds, DropIdle, Reworded, Rewording};
pub use tile_weights::{Relaxed, TileWeighting};
pub use tiled::Tiled;

use cycterm_proof::tiles::Scope;

fn scope_name(scope: Scope) -> &'static str {
    match scope {
        Scope::All => "all tiles",
        Scope::Recurrent => "recurrent tiles",
        Scope::ForwardClosures => "tiles of forward closures",
        Scope::OverlapClosures => "tiles of overlap closures",
    }
}
