//! Writes the large systems of `scripts/benchmark-completions.sh`: `completions FOLDER [SEED]`.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use cycterm_reference::completions::*;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("usage: completions FOLDER [SEED]")?);
    let rng = &mut fastrand::Rng::with_seed(env::args().nth(2).map_or(Ok(1), |seed| seed.parse())?);
    let mut systems = vec![
        ("shortlex-300".to_owned(), shortlex(300, 4, rng)),
        ("weighted-3000".to_owned(), weighted(3000, 12, rng)),
        ("polycyclic-100".to_owned(), polycyclic(100, false, rng)),
        ("polycyclic-30-inverses".to_owned(), polycyclic(30, true, rng)),
    ];
    for count in [1000, 10_000, 100_000] {
        systems.extend([
            (format!("shortlex-{count}"), shortlex(count, 8, rng)),
            (format!("shortening-{count}"), shortening(count, 8, rng)),
            (format!("weighted-{count}"), weighted(count, 12, rng)),
            (format!("wreath-{count}"), wreath(count, 4, 2, rng)),
            (format!("loop-{count}"), [shortlex(count, 8, rng), loop_of_three(8, rng)].concat()),
        ]);
    }
    fs::create_dir_all(&folder)?;
    for (name, rules) in systems {
        fs::write(folder.join(name + ".txt"), disguised(rules, rng))?;
    }
    Ok(())
}
