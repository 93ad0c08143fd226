//! The commands of LaTeX that occur in rules.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// What a command does to the text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Command {
    Arrow(&'static str),
    /// An arrow with its argument above it.
    LabelledArrow,
    /// Puts its first argument above or below its second.
    Stack,
    Symbol(&'static str),
    /// Stands for this space, separator or other text that is no symbol.
    Layout(&'static str),
    /// Sets its argument in a font.
    Font,
    /// Sets its argument as prose.
    Prose,
    /// Puts this combining mark on each letter of its argument.
    Accent(char),
    /// Has an argument that is no part of the rules.
    Aside,
    /// Ends a line, and may have an option in brackets.
    Break,
    Begin,
    End,
    Left,
    Right,
}

const SYMBOLS: &str = "alpha α beta β gamma γ delta δ zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ mu μ \
    nu ν xi ξ pi π rho ρ varrho ϱ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ \
    Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω ell ℓ sharp ♯ flat ♭ Box □ square □ bullet • diamond ⋄ Diamond ◇ \
    bot ⊥ top ⊤ star ⋆ ast * dagger † triangleleft ◁ triangleright ▷ lhd ◁ rhd ▷ triangle △ triangledown ▽ vdash ⊢ \
    dashv ⊣ sqcup ⊔ uparrow ↑ downarrow ↓ emptyset ∅ varnothing ∅ langle ⟨ rangle ⟩ mid | vert | prime ' cdot · \
    cup ∪ circ ∘ times × # # $ $ % % & & _ _";

static SIGNS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let mut words = SYMBOLS.split_whitespace();
    std::iter::from_fn(|| words.next().zip(words.next())).collect()
});

pub(super) fn lookup(name: &str) -> Option<Command> {
    use Command::*;
    Some(match name {
        "to" | "rightarrow" | "longrightarrow" | "ra" | "rarr" | "textrightarrow" => Arrow("→"),
        "Rightarrow" | "Longrightarrow" | "implies" => Arrow("⇒"),
        "rightarrowtail" | "hookrightarrow" | "dashrightarrow" | "rightharpoonup" => Arrow("⇝"),
        "mapsto" | "longmapsto" => Arrow("↦"),
        "leadsto" | "rightsquigarrow" => Arrow("⇝"),
        "leftrightarrow" | "longleftrightarrow" | "Leftrightarrow" | "iff" | "rightleftarrows" => Arrow("↔"),
        "leftarrow" | "longleftarrow" | "gets" => Arrow("←"),
        "xrightarrow" => LabelledArrow,
        "overset" | "underset" | "stackrel" => Stack,
        "varepsilon" | "epsilon" | "eps" | "emptyword" | "emptystring" => Layout("ε"),
        "approx" | "equiv" => Layout("="),
        "coloneqq" => Layout(":="),
        "colon" => Layout(":"),
        "{" | "lbrace" => Layout("{"),
        "}" | "rbrace" => Layout("}"),
        "," | ";" | ":" | "!" | ">" | "?" | " " | "thinspace" | "enspace" | "space" => Layout(" "),
        "quad" | "qquad" | "hfill" | "(" | ")" => Layout("\t"),
        "[" | "]" | "\n" | "par" | "newline" | "cr" => Layout("\n"),
        "nonumber" | "notag" | "displaystyle" | "textstyle" | "hline" | "centering" | "noindent" | "allowbreak"
        | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "bigg" | "biggl" | "biggr" | "Bigg" | "Biggl"
        | "Biggr" | "set" | "Set" | "bf" | "tt" | "rm" | "it" | "sf" | "mathrel" | "mathbin" | "mathord"
        | "ensuremath" | "boxed" => Layout(""),
        "mathtt" | "mathsf" | "mathrm" | "mathit" | "mathbf" | "mathcal" | "mathbb" | "mathfrak" | "mathscr" | "bm"
        | "boldsymbol" | "texttt" | "textsf" | "textit" | "textbf" | "textsc" | "emph" | "operatorname" | "sym" => Font,
        "text" | "textrm" | "textnormal" | "mbox" => Prose,
        "bar" | "overline" => Accent('\u{304}'),
        "hat" | "widehat" => Accent('\u{302}'),
        "tilde" | "widetilde" => Accent('\u{303}'),
        "dot" => Accent('\u{307}'),
        "ddot" => Accent('\u{308}'),
        "check" => Accent('\u{30C}'),
        "underline" => Accent('\u{332}'),
        "vec" | "overrightarrow" => Accent('\u{20D7}'),
        "overleftarrow" => Accent('\u{20D6}'),
        "label" | "tag" | "eqref" | "hspace" | "vspace" | "phantom" => Aside,
        "\\" | "item" => Break,
        "begin" => Begin,
        "end" => End,
        "left" => Left,
        "right" => Right,
        _ => Symbol(SIGNS.get(name)?),
    })
}

/// The name of the command whose backslash precedes `text`.
pub(super) fn name(text: &str) -> &str {
    match text.find(|c: char| !c.is_ascii_alphabetic()) {
        Some(0) => &text[..text.chars().next().map_or(0, char::len_utf8)],
        length => &text[..length.unwrap_or(text.len())],
    }
}
