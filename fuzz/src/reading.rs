//! A file is refused at a place within it, or read with all its rules, which survive writing.

use cycterm_core::{Format, Parsed, Problem, ReadOptions, decode, read_with, write};

pub fn reading(bytes: &[u8]) {
    let text = decode(bytes).unwrap_or_default();
    let mut options = ReadOptions::default();
    options.orient = bytes.len() % 2 == 1;
    match read_with(bytes, &options) {
        Err(error) => assert!((1..=text.split('\n').count()).contains(&error.line) && !error.cause.is_empty()),
        Ok(Parsed { problem, warnings, .. }) => {
            options.format = Some(Format::Plain);
            let apparent = match read_with(bytes, &options).is_ok_and(|plain| plain.problem.has_same_rules(&problem)) {
                true => apparent_rules(&without_comments(&text), &[" -> ", " → "], &problem),
                false => apparent_rules(&text, &[" -> ", " → ", "(rule (", "<rule>"], &problem),
            };
            assert!(!warnings.is_empty() || apparent <= problem.rules.len(), "a rule is lost");
            Format::ALL.into_iter().for_each(|format| survives(&problem, format));
        }
    }
}

/// In the plain format a rule may be commented out. This is the text that is surely in no comment.
fn without_comments(text: &str) -> String {
    fn before<'a>(text: &'a str, signs: &[&str]) -> &'a str {
        &text[..signs.iter().filter_map(|sign| text.find(sign)).min().unwrap_or(text.len())]
    }
    let lines = before(text, &["/*", "(*", "{-", "\\"]).lines();
    lines.map(|line| before(line, &["#", "//", "%", "--", ";", "；", "```"])).collect::<Vec<_>>().join("\n")
}

/// How many rules a glance at the text finds, unless a symbol could be mistaken for one.
fn apparent_rules(text: &str, signs: &[&str], problem: &Problem) -> usize {
    let count = |text: &str| {
        let text = text.to_ascii_lowercase();
        signs.iter().map(|sign| text.matches(sign).count()).sum()
    };
    let is_confusing = |name: &String| name.to_ascii_lowercase().contains("rule") || name.contains(['>', '→']);
    if problem.alphabet.names().iter().any(is_confusing) { 0 } else { count(text) }
}

fn survives(problem: &Problem, format: Format) {
    let written = write(problem, format);
    let back: Problem = written.text.parse().unwrap_or_else(|error| panic!("{}\n{error}", written.text));
    let shape = |problem: &Problem| (problem.rules.len(), problem.size(), problem.letters().len());
    assert_eq!(shape(&back), shape(problem), "{}", written.text);
    assert!(back.has_same_rules(problem) || !written.renamed.is_empty(), "{}", written.text);
}
