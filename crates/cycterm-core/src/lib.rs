//! String rewrite systems, read as systems on strings or on cycles.
//!
//! A [`Problem`] is a list of strict and weak [`Rule`]s and a [`Mode`]. It comes from text in
//! any [`Format`], and a [`Transformation`] turns it into a problem of the other mode.
//!
//! ```
//! let problem: cycterm_core::Problem = "aa -> aba".parse()?;
//! assert_eq!(problem.show_rule(&problem.rules[0]), "a a -> a b a");
//! # Ok::<(), cycterm_core::ReadError>(())
//! ```

mod format;
mod problem;
mod rewrite;
mod transform;
mod typing;
mod word;

pub use format::{
    Format, LookAlikes, MAX_FILE_BYTES, MAX_NAME_BYTES, MAX_RULES, MAX_SIDE, Parsed, ReadError, ReadOptions, Reading,
    Signs, Spelling, Written, decode, read, read_with, write,
};
pub use problem::{Mode, Problem, Rule};
pub use rewrite::{Cycle, find_factor, least_rotation, rewrite_cycle, rewrite_string};
pub use transform::{TooLarge, Transformation, Transformed};
pub use typing::Typing;
pub use word::{Alphabet, Symbol, Word, mirrored};
