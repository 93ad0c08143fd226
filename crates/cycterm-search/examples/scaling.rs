//! Measures how reading and checking grow with the size of a terminating problem.
//!
//! `cargo run --release --example scaling PROBLEM`

use std::error::Error;
use std::time::Instant;

use cycterm_core::{Format, Problem, Rule, read, write};
use cycterm_proof::{Certificate, check};
use cycterm_search::{Options, Outcome, prove};

/// The least of a few timings, in milliseconds.
fn time<T, E: Error + 'static>(work: impl Fn() -> Result<T, E>) -> Result<f64, Box<dyn Error>> {
    (0..5).try_fold(f64::INFINITY, |least, _| {
        let start = Instant::now();
        work()?;
        Ok(least.min(start.elapsed().as_secs_f64() * 1e3))
    })
}

fn show_reading(shape: &str, problem: &Problem) -> Result<(), Box<dyn Error>> {
    print!("{shape}: {} rules, {} symbols; ms to read", problem.rules.len(), problem.size());
    for format in Format::ALL {
        let text = write(problem, format).text;
        print!(" {format} {:.1}", time(|| read(text.as_bytes()))?);
    }
    println!();
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("give the file of a terminating problem")?;
    let problem = read(&std::fs::read(path)?)?.problem;
    let Outcome::Settled(verified) = prove(&problem, &Options::default()).outcome else { Err("there is no proof")? };
    for factor in [1, 10] {
        // The checker treats each copy of a rule anew, and the same proof serves.
        let more = problem.with_rules(vec![problem.rules.clone(); factor].concat());
        show_reading(&format!("{factor} times the rules"), &more)?;
        let json = Certificate::from(&check(&more, verified.proof().clone())?).to_json();
        let certificate = Certificate::from_json(json.as_bytes())?;
        let loading = time(|| Certificate::from_json(json.as_bytes()))?;
        println!(
            "  ms to load the certificate {loading:.1}, to check it {:.1}",
            time(|| certificate.clone().check(&more))?
        );
    }
    let longer = |rule: &Rule| Rule { lhs: rule.lhs.repeat(10), rhs: rule.rhs.repeat(10), strict: rule.strict };
    show_reading("10 times the sides", &problem.with_rules(problem.rules.iter().map(longer).collect()))
}
