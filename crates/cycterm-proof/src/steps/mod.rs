//! The rules of termination proofs, one a file.

pub mod circulation;
pub mod created_pairs;
pub mod dependency_graph;
pub mod dependency_pairs;
pub mod generalisation;
pub mod idle_rules;
pub mod inversion;
pub mod labelling;
pub mod match_bounds;
pub mod matrices;
pub mod order;
pub mod padding;
pub mod path_order;
mod semiring;
pub mod signed_matrices;
pub mod tile_weights;
pub mod tiling;
pub(crate) mod transform;
