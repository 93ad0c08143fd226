//! Reading a protocol. Tables and guarded commands are told apart by content.

use cycterm_core::MAX_FILE_BYTES;

use crate::error::cite;
use crate::tables::Tables;
use crate::{Defines, Protocol, ProtocolError, language};

/// Reads a protocol in either form and any common encoding.
pub fn read(bytes: &[u8], defines: &Defines) -> Result<Protocol, ProtocolError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ProtocolError::new(format!("the input is larger than {} MiB", MAX_FILE_BYTES >> 20)));
    }
    let text = cycterm_core::decode(bytes).map_err(|error| ProtocolError::new(error.cause))?;
    if !text.trim_start().starts_with('{') {
        return language::compile(&text, defines);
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
        return ["\"states\"", "\"moves\"", "\"legitimate\""].iter().any(|field| text.contains(field));
    }
    // Rules may use these words as symbols, but not without an arrow.
    let declares = |line: &str| {
        let first = line.trim_start().split([' ', '\t', ':']).next();
        matches!(first, Some("var" | "legitimate")) && line.contains(':') && !line.contains(['→', '>'])
    };
    text.lines().any(declares) && cycterm_core::read(bytes).is_err()
}
