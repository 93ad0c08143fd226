//! Heads that run round a cycle. In Coq they run to the left, and each crossing is a rule.

use std::collections::HashMap;

use cycterm_core::{Mode, Rule, Symbol, Word, mirrored};
use cycterm_proof::witness::{Derivation, Direction, Head, Rules, Transport};

use super::{CHECKED, Terms, lemmas, mirror, select, unlimited};
use crate::term::Term;

/// A block, and whether all its crossings are strict.
type Block = (Word, bool);

pub(super) fn head(head: &Head, rules: &Rules, count: usize) -> Terms {
    let (reductions, crossings) = as_rules(std::slice::from_ref(&head.derivation), head.direction, rules, count);
    let [crossed, left] =
        [&crossings[0].lhs, &crossings[0].rhs].map(|side| (side.len() - head.head.len()) / head.block.len());
    let [word, block] = [&head.head, &head.block].map(|word| Term::of(&leftwards(word, head.direction)));
    (reductions, Term::call("Transport.head", [word, block, Term::of(&crossed), Term::of(&(left - crossed))]))
}

pub(super) fn transport(transport: &Transport, rules: &Rules, count: usize) -> Terms {
    let (reductions, crossings) = as_rules(&transport.crossings, transport.direction, rules, count);
    let heads: Vec<Word> = transport.heads.iter().map(|head| leftwards(head, transport.direction)).collect();
    let is_strict: HashMap<&Word, bool> = crossings.iter().map(|rule| (&rule.lhs, rule.strict)).collect();
    let flagged = |block: Word| {
        let strict = heads.iter().all(|head| is_strict[&[&block[..], head].concat()]);
        (block, strict)
    };
    let blocks: Vec<Block> = transport.blocks.iter().map(|b| flagged(leftwards(b, transport.direction))).collect();
    let end = |rule: &Rule| {
        let ends =
            heads.iter().filter_map(|head| Some((head.clone(), factors(rule.rhs.strip_prefix(&head[..])?, &blocks)?)));
        ends.max_by_key(|(_, factors)| factors.iter().any(|block| block.1)).unwrap_or_default()
    };
    let ends: Vec<_> = crossings.iter().map(end).collect();
    (reductions, Term::call("Transport.transport", [Term::of(&heads), Term::of(&blocks), Term::of(&ends)]))
}

fn leftwards(word: &[Symbol], direction: Direction) -> Word {
    if direction == Direction::Left { word.to_vec() } else { mirrored(word) }
}

/// The reductions that leave just one rule for each crossing, and those rules.
fn as_rules(crossings: &[Derivation], direction: Direction, rules: &Rules, count: usize) -> (Vec<Term>, Vec<Rule>) {
    let mut reductions = vec![lemmas(crossings), select(&Vec::from_iter(count..count + crossings.len()))];
    reductions.extend((direction == Direction::Right).then(mirror));
    let rule = |crossing| {
        let Rule { lhs, rhs, strict } = rules.replay(crossing, Mode::String, &mut unlimited()).expect(CHECKED);
        Rule { lhs: leftwards(&lhs, direction), rhs: leftwards(&rhs, direction), strict }
    };
    (reductions, crossings.iter().map(rule).collect())
}

/// The word as a product of blocks, with a strict one if that is possible.
fn factors<'a>(word: &[Symbol], blocks: &'a [Block]) -> Option<Vec<&'a Block>> {
    // For each suffix that is a product: whether it has a strict block, and its first block.
    let mut best: Vec<Option<(bool, Option<&Block>)>> = vec![None; word.len() + 1];
    best[word.len()] = Some((false, None));
    for at in (0..word.len()).rev() {
        let fitting = blocks.iter().filter(|block| word[at..].starts_with(&block.0));
        best[at] = fitting.filter_map(|block| Some((best[at + block.0.len()]?.0 || block.1, Some(block)))).max();
    }
    let (mut factors, mut at) = (Vec::new(), 0);
    while let Some(block) = best[at]?.1 {
        factors.push(block);
        at += block.0.len();
    }
    Some(factors)
}
