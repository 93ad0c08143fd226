//! Reads each file, and prints its size and warnings, or its error. With `--rules` it prints the
//! rules too, and with `--memory` the peak memory, on Linux.
//!
//! `cargo run --release -p cycterm-core --example read -- [--orient] [--rules] [--memory] FILE...`

use cycterm_core::{ReadOptions, read_with};

fn main() -> std::io::Result<()> {
    let (flags, paths): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|it| it.starts_with("--"));
    let mut options = ReadOptions::default();
    options.orient = flags.iter().any(|flag| flag == "--orient");
    for path in paths {
        let reading = read_with(&std::fs::read(&path)?, &options);
        print!("{path}: ");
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
    if flags.iter().any(|flag| flag == "--memory") {
        let status = std::fs::read_to_string("/proc/self/status")?;
        status.lines().filter_map(|line| line.strip_prefix("VmHWM:")).for_each(|peak| println!("{}", peak.trim()));
    }
    Ok(())
}
