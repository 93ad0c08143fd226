//! Prints the answer and the proof for the rules in a file: `prove FILE cycle|string SECONDS`.

use std::time::Duration;

use cycterm_lib::{Format, Options, ReadOptions, Rules, prove};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [file, mode, seconds] = &arguments[..] else { Err("usage: prove FILE cycle|string SECONDS")? };

    let mut reading = ReadOptions::default();
    reading.mode = mode.parse()?;
    let rules = Rules::read(std::fs::read(file)?, &reading)?;

    let mut options = Options::default();
    options.timeout = Duration::try_from_secs_f64(seconds.parse()?)?;
    let outcome = prove(&rules, &options)?;
    print!("{}\n{}", outcome.answer(), outcome.render(Format::Text)?);
    Ok(())
}
