//! Benchmarks the closure search on terminating systems, where it runs until its memory is full.

use std::time::Instant;

const SYSTEMS: [&str; 3] = ["aabb -> bbbaaa", "a ->, aa -> abcab, cb -> ac", "aaa -> aabb, bbbb -> abaa"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for rules in SYSTEMS {
        let start = Instant::now();
        let (closures, bytes) =
            cycterm_search::enumerate_closures(&rules.parse()?, 100 << 20).map_err(|stop| stop.to_string())?;
        let per_second = closures as f64 / start.elapsed().as_secs_f64();
        println!("{rules}: {closures} closures, {per_second:.0} a second, {} bytes each", bytes / closures);
    }
    Ok(())
}
