//! The licences of everything that is compiled into the plugin or the page, gathered from the crates themselves.

use crate::workspace;
use anyhow::{Context, Result, ensure};
use cargo_metadata::{CargoOpt, MetadataCommand, Package};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::Path;
use walkdir::WalkDir;

/// A list of the crates, then each distinct text once. Each of `builds` is cargo's flags for a package
/// and its features.
pub fn write(builds: &[&[&str]], targets: &[&str]) -> Result<String> {
    let mut notices = String::from(
        "Fadline contains the Rust standard library (MIT OR Apache-2.0), and these crates with the\n\
         fonts that they carry. Each is unmodified, and its source code is at the address given.\n\n",
    );
    let mut users_of_text: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for package in linked_packages(builds, targets)? {
        let title = format!("{} {}", package.name, package.version);
        let licence = package.license.as_deref().unwrap_or("see its text below");
        writeln!(notices, "{title} ({licence})")?;
        for detail in package.authors.iter().chain(&package.repository) {
            writeln!(notices, "    {detail}")?;
        }
        let texts =
            texts(&package).with_context(|| format!("cannot find the licence of {title}"))?;
        for (source, text) in texts {
            let text = text.trim_end().replace("\r\n", "\n");
            users_of_text
                .entry(text)
                .or_default()
                .push(format!("{title}: {source}"));
        }
    }
    let rule = "=".repeat(80);
    for (text, users) in users_of_text {
        writeln!(notices, "\n{rule}\n{}\n{rule}\n\n{text}", users.join("\n"))?;
    }
    Ok(notices)
}

/// The crates whose code ends up in the library.
fn linked_packages(builds: &[&[&str]], targets: &[&str]) -> Result<Vec<Package>> {
    // `cargo metadata` joins the features of the whole workspace; only `cargo tree` has the plugin's own.
    let tree_of = |flags: &&[&str]| {
        let mut tree = workspace::cargo();
        tree.args(["tree", "--prefix=none", "--edges=normal,no-proc-macro"]);
        tree.args(targets.iter().map(|target| format!("--target={target}")));
        workspace::output(tree.args(*flags))
    };
    let tree = builds.iter().map(tree_of).collect::<Result<String>>()?;
    let linked: BTreeSet<Vec<&str>> = (tree.lines())
        .map(|line| line.split(' ').take(2).collect())
        .collect();

    let filters: Vec<_> = targets
        .iter()
        .map(|t| format!("--filter-platform={t}"))
        .collect();
    let mut metadata = MetadataCommand::new();
    let mut packages = (metadata
        .current_dir(workspace::root())
        .other_options(filters)
        .features(CargoOpt::AllFeatures)
        .exec()?)
    .packages;
    packages.retain(|package| {
        let version = format!("v{}", package.version);
        package.source.is_some() && linked.contains(&vec![package.name.as_str(), &version])
    });
    Ok(packages)
}

/// Each text that applies to a crate, after the name of where it came from.
fn texts(package: &Package) -> Result<Vec<(String, String)>> {
    let folder = package.manifest_path.parent().context("no folder")?;
    let mut texts = Vec::new();
    let mut covers_the_code = false;
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let entry = entry?;
        let name = entry.path().strip_prefix(folder)?.to_string_lossy();
        let is_licence = entry.file_type().is_file() && names_a_licence(&name);
        if is_licence || describes_a_font(entry.path()) {
            let text = String::from_utf8_lossy(&fs::read(entry.path())?).into_owned();
            texts.push((name.into_owned(), text));
            covers_the_code |= is_licence;
        }
    }
    // Some crates are published without their licence files, so the standard texts stand in.
    if !covers_the_code {
        let declared = package.license.as_deref().context("it declares none")?;
        let expression = spdx::Expression::parse_mode(declared, spdx::ParseMode::LAX)?;
        let ids = expression
            .requirements()
            .filter_map(|part| part.req.license.id());
        texts.extend(ids.map(|id| (format!("{}, standard text", id.name), id.text().to_owned())));
    }
    ensure!(
        !texts.is_empty(),
        "it has no licence file and names no standard licence"
    );
    Ok(texts)
}

fn names_a_licence(relative_path: &str) -> bool {
    let path = relative_path.to_lowercase();
    let starts = [
        "license",
        "licence",
        "unlicense",
        "copying",
        "copyright",
        "notice",
    ];
    starts.iter().any(|start| path.starts_with(start))
}

/// Fonts come with their licences as text files beside them, under any name.
fn describes_a_font(path: &Path) -> bool {
    let ends_in = |path: &Path, end: &str| path.extension().is_some_and(|found| found == end);
    let is_font =
        |entry: fs::DirEntry| ["ttf", "otf"].iter().any(|end| ends_in(&entry.path(), end));
    ends_in(path, "txt")
        && (path.parent().and_then(|folder| fs::read_dir(folder).ok()))
            .is_some_and(|siblings| siblings.flatten().any(is_font))
}
