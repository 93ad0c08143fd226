//! Reads each file, and prints how: its size, warnings or error, and the time that reading took.
//!
//! `cargo run --release -p cycterm-core --example read -- [--orient] [--rules] FILE...`

use std::time::Instant;

use cycterm_core::{ReadOptions, read_with};

fn main() -> std::io::Result<()> {
    let (flags, paths): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|it| it.starts_with("--"));
    let mut options = ReadOptions::default();
    options.orient = flags.iter().any(|flag| flag == "--orient");
    for path in paths {
        let (bytes, start) = (std::fs::read(&path)?, Instant::now());
        let reading = read_with(&bytes, &options);
        print!("{path}: {:.2} s, ", start.elapsed().as_secs_f64());
        match reading {
            Err(error) => println!("refused: {error}"),
            Ok(parsed) => {
                let problem = &parsed.problem;
                println!("{} rules over {} symbols", problem.rules.len(), problem.alphabet.len());
                parsed.warnings.iter().for_each(|warning| println!("  warning: {warning}"));
                if flags.iter().any(|flag| flag == "--rules") {
                    problem.rules.iter().for_each(|rule| println!("  {}", problem.show_rule(rule)));
                }
            }
        }
    }
    Ok(())
}
