//! The flags that say how a problem is read. Requests to the server have them as fields.

use std::str::FromStr;

use clap::Args;
use cycterm_core::{Format, LookAlikes, Mode, ReadOptions, Signs, Spelling};
use serde::{Deserialize, Deserializer};

use super::{formats, one_of};

/// The value of `--empty-word` and `--comment` which says that there is no such name or sign.
const NONE: &str = "none";
const HEADING: &str = "Reading";

#[derive(Args, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Reading {
    /// The format of the problem [default: told by its content]
    #[arg(long, value_name = "FORMAT", value_parser = formats(), help_heading = HEADING)]
    #[serde(deserialize_with = "parsed")]
    input_format: Option<Format>,
    /// What a symbol is: a character, a character with the digits after it, or all between spaces
    #[arg(long, value_parser = one_of::<Spelling>(["letters", "indexed", "words"]), help_heading = HEADING)]
    #[serde(deserialize_with = "parsed")]
    symbols: Option<Spelling>,
    /// A name for the empty word, such as 1, e or eps; or none
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    empty_word: Option<String>,
    /// The one sign that starts a comment in plain rules; or none
    #[arg(long, value_name = "SIGN", help_heading = HEADING)]
    comment: Option<String>,
    /// What a sign such as *, | or a bracket is, where it could be either
    #[arg(long, value_parser = one_of::<Signs>(["symbols", "notation"]), help_heading = HEADING)]
    #[serde(deserialize_with = "parsed")]
    signs: Option<Signs>,
    /// Whether names that look alike, such as a Latin and a Cyrillic a, are one symbol
    #[arg(long, value_parser = one_of::<LookAlikes>(["same", "distinct"]), help_heading = HEADING)]
    #[serde(deserialize_with = "parsed")]
    look_alikes: Option<LookAlikes>,
    /// Read equations and pairs as rules from left to right
    #[arg(long, help_heading = HEADING)]
    #[serde(deserialize_with = "switch")]
    orient: bool,
}

/// A form sends each of its fields as text.
fn switch<'de, D: Deserializer<'de>>(field: D) -> Result<bool, D::Error> {
    match serde_json::Value::deserialize(field)? {
        serde_json::Value::Null => Some(false),
        serde_json::Value::String(word) => word.parse().ok(),
        other => other.as_bool(),
    }
    .ok_or_else(|| serde::de::Error::custom("expected true or false"))
}

fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err = String>>(field: D) -> Result<Option<T>, D::Error> {
    Option::<String>::deserialize(field)?.map(|word| word.parse()).transpose().map_err(serde::de::Error::custom)
}

impl Reading {
    pub fn options(&self, mode: Mode) -> ReadOptions {
        let unless_none = |value: &String| if value == NONE { String::new() } else { value.clone() };
        let mut options = ReadOptions::default();
        options.mode = mode;
        options.format = self.input_format;
        options.symbols = self.symbols;
        options.empty_word = self.empty_word.as_ref().map(unless_none);
        options.comment = self.comment.as_ref().map(unless_none);
        options.signs = self.signs;
        options.look_alikes = self.look_alikes;
        options.orient = self.orient;
        options
    }

    /// The flags that say the same.
    pub fn flags(&self) -> impl Iterator<Item = String> {
        let flags = [
            self.input_format.map(|format| format!("--input-format={format}")),
            self.symbols.map(|spelling| format!("--symbols={spelling}")),
            self.empty_word.as_ref().map(|name| format!("--empty-word={name}")),
            self.comment.as_ref().map(|sign| format!("--comment={sign}")),
            self.signs.map(|signs| format!("--signs={signs}")),
            self.look_alikes.map(|choice| format!("--look-alikes={choice}")),
            self.orient.then(|| "--orient".to_owned()),
        ];
        flags.into_iter().flatten()
    }
}
