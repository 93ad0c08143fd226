//! The cache, with a library of two tiny files.

use std::cell::Cell;
use std::fs;
use std::path::Path;

use super::{assert_accepted, coq};
use crate::library::Theory;
use crate::{Coq, CoqError};

/// They borrow names from the real library, by which imports are found.
const THEORIES: [Theory; 2] = [
    Theory { name: "Rewriting", text: "Definition one := 1.\n" },
    Theory { name: "Goals", text: "From Cycterm Require Import Rewriting.\nDefinition two := S one.\n" },
];

/// Uses the library, and tells whether that had to wait for a compilation, and if so whether it is kept.
fn try_out(coq: &Coq, theories: &[Theory], two: u8) -> Option<bool> {
    let announced = Cell::new(None);
    let library = coq.compile(theories, &|| false, &|folder| announced.set(Some(folder.is_some()))).unwrap();
    let text = format!("From Cycterm Require Goals.\nCheck eq_refl : Goals.two = {two}.\n");
    assert_accepted(&library.run(&text, &|| false).unwrap());
    announced.get()
}

fn compiled_files(root: &Path) -> Vec<std::path::PathBuf> {
    let files = fs::read_dir(root).unwrap().flat_map(|folder| fs::read_dir(folder.unwrap().path()).unwrap());
    files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|found| found == "vo")).collect()
}

#[test]
fn several_users_fill_it_at_once_and_mend_it() {
    let (Some(coq), folder) = (coq(), tempfile::tempdir().unwrap()) else { return };
    let root = folder.path().join("a 'strange' name");
    let coq = coq.with_cache(root.clone());
    std::thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(|| try_out(&coq, &THEORIES, 2)))));
    assert_eq!(try_out(&coq, &THEORIES, 2), None);

    let files = compiled_files(&root);
    assert_eq!(files.len(), 2);
    for file in files {
        fs::write(file, "damaged").unwrap();
        assert_eq!(try_out(&coq, &THEORIES, 2), Some(true));
    }

    let changed = [Theory { text: "Definition one := 5.\n", ..THEORIES[0] }, THEORIES[1]];
    assert_eq!(try_out(&coq, &changed, 6), Some(true));
    assert_eq!(try_out(&coq, &THEORIES, 2), None);
}

#[test]
fn one_that_cannot_be_written_only_costs_time() {
    let (Some(coq), file) = (coq(), tempfile::NamedTempFile::new().unwrap()) else { return };
    assert_eq!(try_out(&coq.with_cache(file.path().to_owned()), &THEORIES, 2), Some(false));
}

#[test]
fn a_file_that_does_not_compile_is_not_kept() {
    let (Some(coq), folder) = (coq(), tempfile::tempdir().unwrap()) else { return };
    let broken = [Theory { text: "Definition one : bool := 1.\n", ..THEORIES[0] }];
    let result = coq.with_cache(folder.path().to_owned()).compile(&broken, &|| false, &|_| {});
    assert!(matches!(result, Err(CoqError::Unusable(cause)) if cause.contains("Rewriting.v")));
    assert!(compiled_files(folder.path()).is_empty());
}
