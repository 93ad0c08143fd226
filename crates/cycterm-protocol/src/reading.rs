//! Reading a protocol. Tables and guarded commands are told apart by content.

use cycterm_core::MAX_FILE_BYTES;

use crate::error::cite;
use crate::tables::Tables;
use crate::{Defines, Protocol, ProtocolError, language};

/// Reads a protocol in either form and any common encoding.
pub fn read(bytes: &[u8], defines: &Defines) -> Result<Protocol, ProtocolError> {
    read_for(bytes, defines, None)
}

/// Reads a protocol for a question about one size, or about all. The size matters only to a text
/// with `N`, which is read as if `N` were defined.
pub fn read_for(bytes: &[u8], defines: &Defines, size: Option<usize>) -> Result<Protocol, ProtocolError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ProtocolError::new(format!("the input is larger than {} MiB", MAX_FILE_BYTES >> 20)));
    }
    let text = cycterm_core::decode(bytes).map_err(|error| ProtocolError::new(error.cause))?;
    if !text.trim_start().starts_with('{') {
        return match size {
            Some(size) => language::compile_for(&text, defines, size),
            None => language::compile(&text, defines),
        };
    }
    if let Some(name) = defines.keys().next() {
        return Err(ProtocolError::new(format!("tables have no constants, so {} cannot be set", cite(name))));
    }
    let tables: Tables = serde_json::from_str(&text).map_err(|error| {
        let (message, place) = (error.to_string(), format!(" at line {} column {}", error.line(), error.column()));
        // The JSON reader counts bytes.
        let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
        let column = line.char_indices().take_while(|&(at, _)| at < error.column()).count();
        ProtocolError::at((error.line(), column.max(1)), message.trim_end_matches(&place))
    })?;
    tables.protocol()
}

/// Whether some input is meant as a protocol, be it right or wrong, and not as rewrite rules.
pub fn is_protocol(bytes: &[u8]) -> bool {
    let Ok(text) = cycterm_core::decode(bytes) else { return false };
    if text.trim_start().starts_with('{') {
        let has = |field: &str| text.contains(&format!("\"{field}\""));
        return (has("legitimate") || (has("moves") && has("sizes"))) && !crate::is_certificate(bytes);
    }
    // Rules may use these words as symbols, but not without an arrow.
    let declares = |word: &str| {
        text.lines().any(|line| {
            let is_rule = line.contains("->") || line.contains('→');
            line.trim_start().split([' ', '\t', ':']).next() == Some(word) && line.contains(':') && !is_rule
        })
    };
    match (declares("var"), declares("legitimate") || declares("eventually")) {
        (true, true) => true,
        _ if language::is_valid(&text) => true,
        (false, false) => false,
        _ => cycterm_core::read(bytes).is_err(),
    }
}
