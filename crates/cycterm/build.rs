//! Links the SAT solver's C++ library statically where the system has it in that form. Loading the
//! shared one takes a third of the time of a small command.

use std::env::var;
use std::path::Path;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = var("TARGET").unwrap_or_default();
    let chosen = ["CXX".to_owned(), "CXXSTDLIB".to_owned(), format!("CXX_{}", target.replace('-', "_"))];
    chosen.iter().for_each(|name| println!("cargo::rerun-if-env-changed={name}"));
    let is_usual = var("HOST") == var("TARGET") && target.ends_with("linux-gnu");
    if !is_usual || chosen.iter().any(|name| var(name).is_ok()) {
        return;
    }
    let ask = |question| String::from_utf8(Command::new("c++").arg(question).output().ok()?.stdout).ok();
    // With clang the solver is built for another library.
    if ask("--version").is_some_and(|version| !version.contains("clang"))
        && let Some(library) = ask("-print-file-name=libstdc++.a")
        && Path::new(library.trim()).is_absolute()
    {
        println!("cargo::rustc-link-lib=static:-bundle=stdc++");
    }
}
