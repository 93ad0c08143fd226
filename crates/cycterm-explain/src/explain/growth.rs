//! The witnesses for string derivations that are too long to show: pivots and patterns.

use cycterm_core::{Alphabet, Mode, Word};
use cycterm_proof::witness::{Family, Move, Pattern, Pivot, Rules};
use cycterm_proof::{Meter, Rejection};

use super::Result;
use super::derivations::view;
use crate::document::{Block, Document, names};

pub fn explain_pivot(pivot: &Pivot, rules: &Rules, document: &mut Document) -> Result<()> {
    let alphabet = &rules.problem().alphabet;
    let name = |block: usize| format!("B{}", block + 1);
    let product = |blocks: &[usize]| {
        if blocks.is_empty() { "ε".to_owned() } else { blocks.iter().map(|&b| name(b)).collect::<Vec<_>>().join(" ") }
    };
    let word: Word = pivot.pivot.iter().flat_map(|&block| pivot.blocks[block].clone()).collect();
    document.heading("A long loop, by a pivot");
    document.say("Call these words blocks. The pivot P is made of blocks, and so is the image φ of each block.");
    let role = |block: usize| format!("block {}, with the image {}", name(block), product(&pivot.images[block]));
    let rows = pivot.blocks.iter().enumerate().map(|(index, block)| (names(alphabet, block), role(index)));
    let last = (names(alphabet, &word), format!("the pivot P = {}", product(&pivot.pivot)));
    document.push(Block::Words { noun: "words", rows: rows.chain([last]).collect() });
    document.say("The pivot moves left across each block B, and leaves its image behind: B P →* P φ(B).");
    for (block, crossing) in pivot.crossings.iter().enumerate() {
        if crossing.steps.is_empty() {
            document.say(format!("For {} this takes no step, as both sides are the same word.", name(block)));
        } else {
            document.say(format!("For {}:", name(block)));
            document.push(view(crossing, rules, Mode::String)?);
        }
    }
    let (first, k) = (name(0), pivot.rounds);
    document.say(format!(
        "Start with {first} followed by k = {k} pivots. When they have all crossed, φ has been applied k times to {first}. \
         Counting shows that the result has {first} again, and at least k pivots to the right of it. These can move left until \
         they stand next to it. The word then contains the one that it started from, so this can be repeated for ever."
    ));
    Ok(())
}

fn show(Family { left, block, right }: &Family, alphabet: &Alphabet) -> String {
    let side = |word: &Word| (!word.is_empty()).then(|| alphabet.show(word));
    let parts = [side(left), Some(format!("({})ⁿ", alphabet.show(block))), side(right)];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

pub fn explain_pattern(pattern: &Pattern, rules: &Rules, document: &mut Document) -> Result<()> {
    let alphabet = &rules.problem().alphabet;
    let misfit = || Rejection::Invalid("a checked move does not fit".to_owned());
    document.heading("A growing pattern");
    document.say("For any number n, start with this word:");
    let mut family = pattern.start.clone();
    document.push(Block::Line(show(&family, alphabet)));
    for (how, derivation) in &pattern.moves {
        let whole = rules.replay(derivation, Mode::String, &mut Meter::default())?;
        family = family.after(*how, &whole).ok_or_else(misfit)?;
        if derivation.steps.is_empty() {
            document.say("That is the same word as:");
        } else {
            document.say(match how {
                Move::InLeft => "Rewrite what stands to the left of the power:",
                Move::InRight => "Rewrite what stands to the right of the power:",
                Move::Rightwards => "Use this derivation n times, passing through the power from left to right:",
                _ => "Use this derivation n times, passing through the power from right to left:",
            });
            document.push(view(derivation, rules, Mode::String)?);
            document.say("That gives:");
        }
        document.push(Block::Line(show(&family, alphabet)));
    }
    let (factor, added) = family.contains(&pattern.start).ok_or_else(misfit)?;
    let factor = if factor == 1 { String::new() } else { factor.to_string() };
    let added = if added == 0 { String::new() } else { format!(" + {added}") };
    let strict = if rules.problem().is_relative() { " There is a strict step each time." } else { "" };
    document.say(format!(
        "This contains the first word with {factor}n{added} in place of n, so the derivation goes on for ever.{strict}"
    ));
    Ok(())
}
