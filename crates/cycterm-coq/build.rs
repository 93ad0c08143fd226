//! Lists the files of the Coq library, so that the program holds all of them.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=theories");
    let entry = |(name, subject)| {
        format!(r#"("{name}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/theories/{subject}/{name}.v")))"#)
    };
    let list = format!("&[{}]", subjects()?.into_iter().map(entry).collect::<Vec<_>>().join(",\n"));
    let path = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it")).join("theories.rs");
    // Writing the same list again would rebuild the crate whenever Coq has compiled a file.
    if fs::read_to_string(&path).is_ok_and(|old| old == list) { Ok(()) } else { fs::write(path, list) }
}

/// The folder of each file, by the name of the file. An export makes a module of each, so no two may share a name.
fn subjects() -> io::Result<BTreeMap<String, String>> {
    let mut subjects = BTreeMap::new();
    for folder in fs::read_dir("theories")? {
        let folder = folder?;
        if !folder.path().is_dir() {
            continue;
        }
        for file in fs::read_dir(folder.path())? {
            let file = file?.file_name().to_string_lossy().into_owned();
            let Some(name) = file.strip_suffix(".v").filter(|name| name.chars().all(char::is_alphanumeric)) else {
                continue;
            };
            if subjects.insert(name.to_owned(), folder.file_name().to_string_lossy().into_owned()).is_some() {
                return Err(io::Error::other(format!("two folders of the Coq library have a file {file}")));
            }
        }
    }
    Ok(subjects)
}
