//! What the manual and the build promise of each other.

use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap()
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let files = root().join("docs").read_dir().unwrap().map(|file| file.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
}

/// A page without its blocks of code.
fn prose(page: &Path) -> String {
    read(page).split("```").step_by(2).collect()
}

fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
    words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
}

#[test]
fn each_link_of_the_manual_leads_somewhere() {
    for page in pages().chain(["README.md", "benchmarks/README.md"].map(|name| root().join(name))) {
        let text = prose(&page);
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let is_wanted = |line: &str| line.starts_with('#') && anchor(line) == wanted;
            let leads = target.exists() && (wanted.is_empty() || prose(&target).lines().any(is_wanted));
            assert!(leads, "{link} in {}", page.display());
        }
    }
}

#[test]
fn the_readme_lists_each_page() {
    let readme = read(&root().join("README.md"));
    for page in pages() {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(readme.contains(&format!("](docs/{name}) |")), "{name}");
    }
}

#[test]
fn only_the_searches_and_the_dependencies_may_overflow_in_a_release_build() {
    let manifest = read(&root().join("Cargo.toml"));
    assert!(manifest.contains("[profile.release]\noverflow-checks = true"));
    let exempt: Vec<_> = manifest.lines().filter_map(|line| line.strip_suffix("overflow-checks = false")).collect();
    assert_eq!(exempt, ["\"*\".", "cycterm-ring.", "cycterm-search."]);
}
