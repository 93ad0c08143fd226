//! Keeps text text, in HTML, SVG and LaTeX.

/// Text for the content or a quoted attribute of an HTML or SVG element.
pub fn markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            _ if c.is_control() => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}

const MATH: &str = "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda \
    μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda \
    Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega ∞ infty · cdot ◁ triangleleft ▷ triangleright → to × times ÷ div … ldots";

/// Text for LaTeX's text mode, in any font encoding. What pdflatex has no glyph for is written as
/// its code point, so that different symbols stay different.
pub fn latex(text: &str) -> String {
    let math = |c: char| MATH.split(' ').skip_while(|item| !item.chars().eq([c]) || c.is_ascii()).nth(1);
    let escape = |c: char| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' | '.' | ',' | ':' | ';' | '(' | ')' | '/' | '+' | '=' | '@' => {
            c.to_string()
        }
        // Braces keep these from forming ligatures, or an argument of what stands before them.
        '-' | '\'' | '`' | '!' | '?' | '[' | ']' | '*' => format!("{{{c}}}"),
        '−' => r"\ensuremath{-}".to_owned(),
        // The upright typewriter font is the one that has all of ASCII in its places.
        _ if c.is_ascii_graphic() => format!(r"\textup{{\texttt{{\char{}}}}}", u32::from(c)),
        _ => match math(c) {
            Some(name) => format!(r"\ensuremath{{\{name}}}"),
            None if ('À'..='ÿ').contains(&c) && !"ÐÞðþ".contains(c) => c.to_string(),
            None => format!(r"\texttt{{[U+{:04X}]}}", u32::from(c)),
        },
    };
    text.chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_has_no_active_characters() {
        assert_eq!(markup("<script a=\"'\">&α\u{1B}"), "&lt;script a=&quot;&#39;&quot;&gt;&amp;α\u{FFFD}");
    }

    #[test]
    fn latex_has_no_commands_but_its_own() {
        assert_eq!(latex(r"\input"), r"\textup{\texttt{\char92}}input");
        assert_eq!(latex("^^5c"), r"\textup{\texttt{\char94}}\textup{\texttt{\char94}}5c");
        assert_eq!(latex("αä漢\n"), r"\ensuremath{\alpha}ä\texttt{[U+6F22]}\texttt{[U+000A]}");
    }
}
