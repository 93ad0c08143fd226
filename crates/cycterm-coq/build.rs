//! Lists the files of the Coq library, so that the program holds all of them.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=theories");
    let mut names = Vec::new();
    for entry in fs::read_dir("theories")? {
        names.extend(entry?.file_name().to_string_lossy().strip_suffix(".v").map(str::to_owned));
    }
    names.retain(|name| name.chars().all(char::is_alphanumeric));
    names.sort();
    let entry =
        |name| format!(r#"("{name}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/theories/{name}.v")))"#);
    let list = format!("&[{}]", names.iter().map(entry).collect::<Vec<_>>().join(",\n"));
    let path = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it")).join("theories.rs");
    // Writing the same list again would rebuild the crate whenever Coq has compiled a file.
    if fs::read_to_string(&path).is_ok_and(|old| old == list) { Ok(()) } else { fs::write(path, list) }
}
