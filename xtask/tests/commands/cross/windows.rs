//! The Windows release, under Wine.

use super::wine::Wine;
use super::{assert_clean, assert_tests_pass};
use anyhow::{Context, Result};
use fadline::effect::PRESETS;
use fadline_host::wav::{read_wav, write_wav};
use fadline_host::{Change, Format, Layout, Plugin};
use fadline_measure::level::{peak, peak_difference_db};
use fadline_measure::signal::noise;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use walkdir::WalkDir;
use xtask::bundle::{self, Bundles, PACKAGE, Profile};
use xtask::target::{Target, WINDOWS};
use xtask::{package, workspace};

const HOST: &str = "fadline-host";
pub const READER_VARIABLE: &str = "FADLINE_READER_IN_WINE";

pub fn bundles() -> Result<Bundles> {
    bundle::build_for(Profile::Release, &Target::parse(WINDOWS)?)
}

/// The test host, built for Windows. Its tests are built too, so that the two share their crates.
pub fn guest(wine: &Wine) -> Result<Command> {
    let target = Target::parse(WINDOWS)?;
    let mut cargo = target.linking_cargo("test")?;
    workspace::output(cargo.args(["--package", HOST, "--test=bundles", "--no-run"]))?;
    let mut guest = wine.command(target.folder()?.join("debug/guest.exe"));
    // So the editor is what it is on Windows itself.
    guest.env(READER_VARIABLE, "1");
    Ok(guest)
}

/// Has a Windows bundle play and save each of these presets, and holds it to the Linux one.
fn assert_like_linux(wine: &Wine, bundle: &Path, format: Format, presets: usize) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = |index: usize, ending: &str| folder.path().join(format!("{index}.{ending}"));
    let input = [1, 2].map(|seed| noise(seed, 0.25, 96_000));
    write_wav(&folder.path().join("input.wav"), &input, 48_000, None);
    let mut linux = Plugin::load(&format.bundle(Profile::Release)?)?;
    for (index, preset) in PRESETS[..presets].iter().enumerate() {
        linux.flush(Change::all(&preset.settings))?;
        fs::write(file(index, "state"), linux.save()?)?;
    }
    wine.run(
        guest(wine)?
            .arg("play")
            .args([bundle, folder.path()].map(Wine::path)),
    )?;

    for (index, preset) in PRESETS[..presets].iter().enumerate() {
        // Linux saved it, Windows has loaded it and saved it again, and now Linux loads that.
        linux.restore(&fs::read(file(index, "saved"))?)?;
        assert_eq!(
            linux.save()?,
            fs::read(file(index, "state"))?,
            "{}",
            preset.name
        );
        let mut audio = linux.activate(Layout::Stereo, 48_000.0, 512)?;
        let expected = audio.render(&input, &[])?.concat();
        linux.deactivate(audio);
        let error_db = peak_difference_db(&read_wav(&file(index, "wav")).0.concat(), &expected);
        let case = format!("{} in {format:?}: {error_db:.1} dBFS", preset.name);
        assert!(peak(&expected) > 0.1 && error_db < -120.0, "{case}");
        println!("{case}");
    }
    Ok(())
}

pub fn each(bundles: Bundles) -> [(PathBuf, Format); 2] {
    [(bundles.clap, Format::Clap), (bundles.vst3, Format::Vst3)]
}

#[test]
#[ignore = "needs system packages"]
fn every_preset_sounds_as_on_linux_and_state_goes_both_ways() -> Result<()> {
    let wine = Wine::new()?;
    for (bundle, format) in each(bundles()?) {
        assert_like_linux(&wine, &bundle, format, PRESETS.len())?;
    }
    Ok(())
}

#[test]
#[ignore = "needs system packages"]
fn the_tests_of_the_bundles_pass() -> Result<()> {
    let (wine, target, clap) = (Wine::new()?, Target::parse(WINDOWS)?, bundles()?.clap);
    let mut cargo = target.linking_cargo("test")?;
    wine.enter(&mut cargo)
        .env(target.variable("RUNNER"), "wine");
    cargo.env(
        "FADLINE_BUNDLES",
        Wine::path(clap.parent().context("no folder")?),
    );
    // The release has no allocation guard.
    assert_tests_pass(cargo.args(["--package", HOST, "--test=bundles", "--", "--skip=guard::"]))
}

#[test]
#[ignore = "needs system packages"]
fn the_code_for_windows_is_clean() -> Result<()> {
    assert_clean(WINDOWS, &[PACKAGE, HOST])
}

#[test]
#[ignore = "needs system packages"]
fn the_archive_needs_no_library_that_windows_lacks() -> Result<()> {
    const WINDOWS_OWN: &str = "advapi32 bcryptprimitives combase dwrite gdi32 kernel32 msvcrt ntdll \
        ole32 oleaut32 opengl32 propsys rpcrt4 shell32 uiautomationcore user32 userenv ws2_32";
    let is_own = |name: &&str| {
        name.starts_with("api-ms-win-core-") || WINDOWS_OWN.split(' ').any(|own| own == *name)
    };
    let (path, folder) = (
        package::build(&Target::parse(WINDOWS)?)?.paths.remove(0),
        tempfile::tempdir()?,
    );
    zip::ZipArchive::new(File::open(&path)?)?.extract(&folder)?;
    let contents = folder.path().join(path.file_stem().context("no name")?);
    for library in [
        "Fadline.clap",
        "Fadline.vst3/Contents/x86_64-win/Fadline.vst3",
    ] {
        let mut dump = Command::new("x86_64-w64-mingw32-objdump");
        let headers = workspace::output(dump.arg("-p").arg(contents.join(library)))?.to_lowercase();
        let imports = headers
            .lines()
            .filter_map(|line| line.trim().strip_prefix("dll name: ")?.strip_suffix(".dll"));
        let (own, others): (Vec<_>, Vec<_>) = imports.partition(is_own);
        assert!(
            own.contains(&"kernel32") && others.is_empty(),
            "it needs {others:?}"
        );
    }
    let notices = fs::read_to_string(contents.join("THIRD-PARTY-NOTICES.txt"))?;
    assert!(notices.contains("\nwindows-sys ") && !notices.contains("\nx11rb "));
    Ok(())
}

#[test]
#[ignore = "needs system packages"]
fn the_installer_installs_what_a_host_loads_and_the_uninstaller_leaves_nothing() -> Result<()> {
    let (wine, installer) = (
        Wine::new()?,
        package::build(&Target::parse(WINDOWS)?)?.paths.remove(1),
    );
    let programs = wine.drive().join("Program Files");
    let (clap, vst3) = (
        programs.join("Common Files/CLAP"),
        programs.join("Common Files/VST3"),
    );
    fs::create_dir_all(&vst3)?;
    fs::write(vst3.join("Other.vst3"), "")?;
    let survey = || -> Result<(Vec<PathBuf>, bool)> {
        let files = WalkDir::new(&programs).sort_by_file_name().into_iter();
        let files = files
            .map(|entry| Ok(entry?.into_path()))
            .collect::<Result<_>>()?;
        let registry = fs::read_to_string(wine.drive().join("../system.reg"))?;
        Ok((files, registry.contains("Fadline")))
    };
    let before = survey()?;

    // The second time is an upgrade.
    for _ in 0..2 {
        wine.run(wine.command(&installer).arg("/S"))?;
    }
    assert!(survey()?.1, "Windows does not list it among its apps");
    let installed = Bundles {
        clap: Bundles::within(&clap).clap,
        vst3: Bundles::within(&vst3).vst3,
    };
    for (bundle, format) in each(installed) {
        assert_like_linux(&wine, &bundle, format, 1)?;
    }
    let presets = wine
        .drive()
        .join("ProgramData/VST3 Presets/Fadline/Fadline");
    assert_eq!(
        xtask::files::names_in(&presets).len(),
        fadline::effect::PRESETS.len()
    );
    fs::write(presets.join("Mine.vstpreset"), "")?;
    wine.run(
        wine.command(r"C:\Program Files\Fadline\Uninstall.exe")
            .arg("/S"),
    )?;
    assert_eq!(survey()?, before);
    assert_eq!(xtask::files::names_in(&presets), ["Mine.vstpreset"]);
    Ok(())
}
