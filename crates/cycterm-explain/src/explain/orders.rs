//! The steps that compare words in an order.

use cycterm_core::{Problem, Symbol};
use cycterm_proof::steps::order::{End, Order};
use cycterm_proof::steps::path_order::Precedence;

use crate::document::{Block, Document, names};

/// A heading lists the letters if they take no more characters than this.
const IN_HEADING: usize = 50;
/// A longer chain is cut into paragraphs of this many links.
const LINKS: usize = 500;
const REMOVED: &str = "No rule increases. These rules decrease, and are removed:";

/// What a mathematician calls an order.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Shortlex,
    Weighted,
    RecursivePath,
    Wreath,
}

impl Kind {
    fn of(order: &Order) -> Kind {
        match (&order.levels[..], has_weights(order)) {
            ([_], false) => Kind::Shortlex,
            ([_], true) => Kind::Weighted,
            (levels, false) if levels.iter().all(|level| level.len() == 1) => Kind::RecursivePath,
            _ => Kind::Wreath,
        }
    }
}

fn has_weights(order: &Order) -> bool {
    order.levels.iter().flatten().any(|&(_, weight)| weight != 1)
}

/// The parts of the chain of all letters, from the least up. Brackets hold a level among several.
fn links(order: &Order, problem: &Problem) -> Vec<String> {
    let has_brackets = Kind::of(order) == Kind::Wreath;
    let mut links = Vec::new();
    for level in &order.levels {
        links.extend(level.iter().enumerate().map(|(rank, &(a, _))| {
            let [open, close] = [(0, "("), (level.len() - 1, ")")]
                .map(|(place, bracket)| if has_brackets && rank == place { bracket } else { "" });
            format!("{open}{}{close}", problem.alphabet.name(a))
        }));
    }
    links
}

pub fn title(order: &Order, problem: &Problem) -> String {
    let name = match Kind::of(order) {
        Kind::Shortlex => "shortlex",
        Kind::Weighted => "weighted order",
        Kind::RecursivePath => "recursive path order",
        Kind::Wreath => "wreath product order",
    };
    let from = if order.from == End::Right { " from the right" } else { "" };
    let chain = links(order, problem).join(" < ");
    if chain.chars().count() <= IN_HEADING { format!("{name}{from}, with {chain}") } else { format!("{name}{from}") }
}

pub fn order(order: &Order, problem: &Problem, document: &mut Document) {
    let first = if order.from == End::Left { "first" } else { "last" };
    let pieces = format!(
        "cut both strings into equally many pieces, and the {first} piece that differs decides, by the lower levels."
    );
    let measure = if has_weights(order) { "weight" } else { "length" };
    document.say(match Kind::of(order) {
        Kind::Shortlex | Kind::Weighted => {
            format!("Strings are compared by {measure}, and then by the {first} letter that differs.")
        }
        Kind::RecursivePath => format!(
            "This is the wreath product in which each letter is a level. The string that has more of the highest letter is \
             greater. If both have as many, these {pieces}"
        ),
        Kind::Wreath => format!(
            "Each pair of brackets holds a level. The letters of the highest level are compared by {measure}, and then by \
             the {first} that differs. If they are the same, they {pieces}"
        ),
    });
    let links = links(order, problem);
    if links.join(" < ").chars().count() > IN_HEADING {
        for (index, part) in links.chunks(LINKS).enumerate() {
            document.say(format!("{} {}", if index == 0 { "The letters are" } else { "<" }, part.join(" < ")));
        }
    }
    let letters: Vec<&(Symbol, u64)> = order.levels.iter().flatten().collect();
    if has_weights(order) {
        document.say("A string weighs the sum of these weights:");
        let rows = letters.iter().map(|(a, weight)| (names(&problem.alphabet, &[*a]), weight.to_string())).collect();
        document.push(Block::Words { noun: "weights", rows });
    }
    let mut listed: Vec<Symbol> = letters.iter().map(|(a, _)| *a).collect();
    listed.sort_unstable();
    if problem.letters().iter().any(|a| listed.binary_search(a).is_err()) {
        document.say("The other letters are erased first.");
    }
    document.say(REMOVED);
}

pub fn path_order(precedence: &Precedence, problem: &Problem, document: &mut Document) {
    document.say("Strings are compared in the recursive path order for these ranks, after erasing the other letters:");
    let rows = precedence.0.iter().map(|(a, rank)| (names(&problem.alphabet, &[*a]), rank.to_string())).collect();
    document.push(Block::Words { noun: "ranks", rows });
    document.say(REMOVED);
}
