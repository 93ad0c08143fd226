//! Has Coq confirm certificates, and prints the time for each.
//!
//! Each argument is a file with one certificate on each line. After `--print`, the self-contained
//! Coq files are printed instead.

use std::error::Error;
use std::time::{Duration, Instant};

use cycterm_coq::{Coq, Script};
use cycterm_proof::Certificate;

const TIME_LIMIT: Duration = Duration::from_secs(120);

fn script(certificate: &str) -> Result<Script, Box<dyn Error>> {
    if cycterm_protocol::is_certificate(certificate.as_bytes()) {
        let certificate = cycterm_protocol::Certificate::from_json(certificate.as_bytes())?;
        return Ok(Script::for_protocol(&certificate.check_own_protocol()?)?);
    }
    Ok(Script::new(&Certificate::from_json(certificate.as_bytes())?.check_own_problem()?)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1).peekable();
    let print = arguments.next_if_eq("--print").is_some();
    let coq = Coq::find()?;
    for path in arguments {
        for (index, certificate) in std::fs::read_to_string(&path)?.lines().enumerate() {
            if print {
                print!("{}", script(certificate)?.self_contained());
                continue;
            }
            let start = Instant::now();
            let result =
                script(certificate).and_then(|script| Ok(coq.confirm(&script, || start.elapsed() > TIME_LIMIT)?));
            let verdict = result.map_or_else(|error| error.to_string(), |()| "confirmed".to_owned());
            println!("{path}:{}\t{:.2} s\t{verdict}", index + 1, start.elapsed().as_secs_f64());
        }
    }
    Ok(())
}
