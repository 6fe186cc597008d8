//! Programs that must be refused or warned of, each beside a twin that must compile and run.
//!
//! `ui-tests/check` fails `cargo check`, and `ui-tests/build` fails `cargo build`. `ui-tests/warn` gets
//! a warning from `cargo check`, which `#![deny(warnings)]` there and in the twin makes an error.
//! `ui-tests/pass` has the twins, under the same names. After changing a message, run
//! `TRYBUILD=overwrite cargo test --test ui` and read the difference.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The compiler whose wording the snapshots have.
const PINNED: &str = "rustc 1.95.";
const MODES: [&str; 3] = ["check", "warn", "build"];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("ui-tests")
}

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("ui")
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn cases(folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut cases: Vec<_> = paths.filter(|path| path.extension().is_some_and(|end| end == "rs")).collect();
    cases.sort();
    cases
}

/// Gives the twins to trybuild. All that stand alone become one program, which builds far sooner.
fn add_twins(tests: &trybuild::TestCases) {
    let (mut modules, mut calls) = (String::new(), String::new());
    for twin in cases("pass") {
        let (name, source) = (twin.file_stem().unwrap().to_str().unwrap(), read(&twin));
        if ["include!", "#[path", "crate::"].iter().any(|mention| source.contains(mention)) {
            tests.pass(&twin);
        } else {
            modules += &format!("mod {name} {{\n{source}\npub fn run_twin() {{ crate::succeed(main()) }}\n}}\n");
            calls += &format!("{name}::run_twin();\n");
        }
    }
    let succeed = "fn succeed(end: impl Termination) { assert_eq!(end.report(), ExitCode::SUCCESS) }";
    let program = format!("use std::process::*;\n{succeed}\n{modules}\nfn main() {{\n{calls}}}\n");
    fs::create_dir_all(scratch()).unwrap();
    fs::write(scratch().join("twins.rs"), program).unwrap();
    tests.pass(scratch().join("twins.rs"));
}

/// trybuild runs `cargo check` on a set of cases, unless one of them must pass: then it builds.
fn run(folder: &Path) {
    for mode in MODES {
        let tests = trybuild::TestCases::new();
        tests.compile_fail(folder.join(mode).join("*.rs"));
        if mode == "build" {
            add_twins(&tests);
        }
    }
}

/// Another compiler may word its part differently. So a copy of each case is compiled with
/// trybuild set to record what it says, and only our own first line must be in that.
fn run_on_another_compiler() {
    let copy = |case: &Path, mode| scratch().join(mode).join(case.file_name().unwrap());
    _ = fs::remove_dir_all(scratch());
    for folder in fs::read_dir(root()).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let target = scratch().join(folder.file_name().unwrap());
        fs::create_dir_all(&target).unwrap();
        for file in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap()) {
            fs::copy(file.path(), target.join(file.file_name())).unwrap();
        }
    }
    let mut again = Command::new(env::current_exe().unwrap());
    again.args(["--exact", "refusals_and_twins"]).env("TRYBUILD", "overwrite").env("SUREFIX_UI", "copy");
    assert!(again.status().unwrap().success());
    for mode in MODES {
        for case in cases(mode) {
            let expected = read(&case.with_extension("stderr"));
            let before = if mode == "warn" { "`: " } else { "evaluation panicked: " };
            let ours = |line| str::split_once(line, before).or(str::split_once(line, "error: cannot read"));
            if let Some((_, ours)) = expected.lines().find_map(ours) {
                let said = read(&copy(&case, mode).with_extension("stderr"));
                assert!(said.contains(ours), "{} should say: {ours}\n{said}", case.display());
            }
        }
    }
}

/// With the `rust-src` component, the same compiler also quotes the standard library.
fn is_pinned() -> bool {
    let ask = |question: &str| {
        let answer = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into())).arg(question).output().unwrap();
        String::from_utf8(answer.stdout).unwrap()
    };
    ask("-V").starts_with(PINNED) && !Path::new(ask("--print=sysroot").trim()).join("lib/rustlib/src/rust").exists()
}

/// `SUREFIX_UI=loose` treats the pinned compiler as any other.
#[test]
fn refusals_and_twins() {
    match env::var("SUREFIX_UI").as_deref() {
        Ok("copy") => run(&scratch()),
        Err(_) if is_pinned() => run(&root()),
        _ => run_on_another_compiler(),
    }
}

#[test]
fn each_refusal_has_a_twin_and_one_error() {
    for case in MODES.into_iter().flat_map(cases) {
        assert!(root().join("pass").join(case.file_name().unwrap()).exists(), "{} has no twin", case.display());
        let errors = read(&case.with_extension("stderr")).lines().filter(|line| line.starts_with("error")).count();
        assert_eq!(errors, 1, "{} should give one error", case.display());
    }
}

#[test]
fn each_warning_is_only_a_warning_and_its_twin_has_none() {
    for case in cases("warn") {
        for source in [&case, &root().join("pass").join(case.file_name().unwrap())] {
            assert!(read(source).contains("#![deny(warnings)]"), "{} should deny warnings", source.display());
        }
        let said = read(&case.with_extension("stderr"));
        assert!(said.starts_with("error: use of deprecated") && said.contains("--> ui-tests/warn/"), "{said}");
    }
}

/// A heading of the troubleshooting page quotes words of the error that it is about.
#[test]
fn each_refusal_has_an_entry_in_the_manual() {
    let page = read(&root().join("../docs/errors.md"));
    let headings = page.lines().filter(|line| line.starts_with("### "));
    let quotes: Vec<&str> = headings.flat_map(|heading| heading.split('`').skip(1).step_by(2)).collect();
    let has_entry = |case: &PathBuf| {
        let said = read(&case.with_extension("stderr"));
        said.lines()
            .filter(|line| line.starts_with("error"))
            .all(|line| quotes.iter().any(|quote| line.contains(quote)))
    };
    let missing: Vec<_> = MODES.into_iter().flat_map(cases).filter(|case| !has_entry(case)).collect();
    assert!(missing.is_empty(), "{missing:#?}");
}
