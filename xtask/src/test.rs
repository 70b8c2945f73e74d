//! Sets up and runs every test.

use crate::bundle::{self, PACKAGE, Profile};
use crate::{python, system, web, workspace};
use anyhow::{Result, ensure};
use std::process::Command;

/// The page's tool is large, and only the page's tests have a use for it.
const WORKSPACE: [&str; 4] = [
    "--workspace",
    "--no-default-features",
    "--exclude",
    web::TOOL,
];

/// Runs every suite, even after one fails. The flags add the tests that need system packages.
pub fn run(hosts: bool, cross: bool, page: bool) -> Result<()> {
    let page_tests = page.then(web::tests).transpose()?;
    if cross {
        system::check_cross()?;
    }
    if hosts {
        system::check()?;
    }
    let mut pytest = Command::new(python::interpreter()?);
    let guarded = bundle::build(Profile::Guarded)?;
    // The release build would double the time of a first run.
    let given = guarded.clap.parent().filter(|_| !hosts);
    let tested = match given {
        Some(_) => guarded.clone(),
        None => bundle::build(Profile::Release)?,
    };
    pytest.args(["-m", "pytest"]).current_dir(workspace::root());
    pytest.env("FADLINE_VST3", tested.vst3);

    // The DSP's tests and the tools share one build of the library, with no plugin in it.
    let without_plugin = |targets: &[&str]| {
        let mut cargo = cargo_test(&WORKSPACE)?;
        cargo
            .args(targets)
            .envs(given.map(|at| (bundle::GIVEN, at)));
        if hosts {
            cargo.args(["--", "--include-ignored", "--skip=cross::"]);
        }
        anyhow::Ok(cargo)
    };
    // The library's own unit tests are built once, with the plugin.
    let features = match hosts {
        true => "--features=editor-tests,standalone",
        false => "--features=editor-tests",
    };
    let with_plugin = cargo_test(&["--package", PACKAGE, "--lib", features])?;
    let tools = ["--exclude", PACKAGE, "--lib"];
    let mut suites = vec![
        (
            "the library, the bundles and the commands",
            without_plugin(&["--test=*"])?,
        ),
        ("the tools' parts", without_plugin(&tools)?),
        ("the examples in the docs", without_plugin(&["--doc"])?),
        ("the library's parts and the editor", with_plugin),
        ("the VST3 bundle in Python hosts", pytest),
    ];
    if cross {
        // They take turns, since each builds on every core.
        let mut others = cargo_test(&WORKSPACE)?;
        others.args([
            "--test=commands",
            "--",
            "--ignored",
            "--test-threads=1",
            "cross::",
        ]);
        suites.push(("other systems", others));
    }
    suites.extend(page_tests.map(|tests| ("the page", tests)));
    let mut failed = Vec::new();
    for (name, mut command) in suites {
        eprintln!("\n== Testing {name}");
        if let Err(error) = workspace::run(&mut command) {
            eprintln!("{error:#}");
            failed.push(name);
        }
    }
    ensure!(failed.is_empty(), "tests failed in: {}", failed.join("; "));
    println!("\nAll tests passed.");
    if !hosts {
        println!(
            "They ran on the debug bundles. For the release, Ardour, Qtractor and a real window, \
             add --hosts."
        );
    }
    if !cross {
        println!("Those for Windows, ARM and macOS were left out: add --cross.");
    }
    if !page {
        println!("Those of the page were left out: add --web.");
    }
    Ok(())
}

fn cargo_test(arguments: &[&str]) -> Result<Command> {
    let mut cargo = workspace::cargo();
    cargo.args(["test", "--no-fail-fast"]).args(arguments);
    // The plugin logs each of the thousands of bad states that it is given.
    cargo.env("NICE_LOG", workspace::target_dir()?.join("plugin.log"));
    // Testing links xtask anew, and Windows cannot replace a program that is running.
    if cfg!(windows) {
        cargo
            .arg("--target-dir")
            .arg(workspace::target_dir()?.join("tests"));
    }
    Ok(cargo)
}
