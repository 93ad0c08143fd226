//! What a proof may assume, and what Coq says that it does assume.

/// Excluded middle and choice.
pub(crate) const AXIOMS: [&str; 2] =
    ["Classical_Prop.classic", "IndefiniteDescription.constructive_indefinite_description"];
/// The module of the kernel's machine integers. Coq lists their operations among the axioms.
pub(crate) const PRIMITIVES: &str = "PrimInt63";

const NONE: &str = "Closed under the global context";

/// The entries of the list that `Print Assumptions` has put at the end of `output`, without the allowed ones.
/// An entry of an unknown form is not allowed. There is no result if there is no list.
pub(crate) fn unexpected(output: &str) -> Option<Vec<String>> {
    let is_heading = |line: &str| line == NONE || (line.starts_with(char::is_uppercase) && line.ends_with(':'));
    let mut entries: Vec<String> = Vec::new();
    for line in output.lines().skip_while(|line| !is_heading(line)).filter(|line| !line.is_empty()) {
        match entries.last_mut() {
            Some(entry) if line.starts_with(' ') => *entry += &format!(" {}", line.trim()),
            _ => entries.push(line.to_owned()),
        }
    }
    if entries.is_empty() || entries == ["Axioms:"] {
        return None;
    }
    entries.retain(|entry| entry != NONE && entry != "Axioms:" && !is_allowed(entry));
    Some(entries)
}

/// Coq prints the shortest name that leads to a thing, so no other thing is printed with one of these names.
fn is_allowed(entry: &str) -> bool {
    let is_identifier = |word: &str| word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_primitive =
        |name: &str| name.split_once('.').is_some_and(|(module, item)| module == PRIMITIVES && is_identifier(item));
    entry.split_once(" :").is_some_and(|(name, _)| AXIOMS.contains(&name) || is_primitive(name))
}
