//! `install`, `uninstall` and `package`.

use crate::home::Home;
use crate::presets::assert_presets_load;
use fadline_host::{Change, Layout, Plugin};
use fadline_measure::signal::impulse;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use xtask::bundle::Bundles;
use xtask::files::names_in;
use xtask::target::Target;
use xtask::{package, python, workspace};

pub fn assert_clap_delays(plugin: &mut Plugin) {
    let mut audio = plugin.activate(Layout::Mono, 48_000.0, 512).unwrap();
    audio.send([("depth", 0.0), ("mix", 100.0)].map(|(id, value)| Change::set(id, value)));
    let output = audio.render(&[impulse(1.0, 1000)], &[]).unwrap();
    assert_eq!(output[0].iter().position(|&x| x > 0.5), Some(576));
    plugin.deactivate(audio);
}

pub fn assert_vst3_delays(bundle: &Path) {
    let script = "import sys, numpy, pedalboard\n\
                  plugin = pedalboard.load_plugin(sys.argv[1])\n\
                  plugin._get_parameter('Depth').raw_value = 0\n\
                  print(plugin(numpy.eye(1, 1000, dtype='f'), 48000)[0, 1:].argmax() + 1)";
    let mut python = Command::new(python::interpreter().unwrap());
    assert_eq!(
        workspace::output(python.args(["-c", script]).arg(bundle))
            .unwrap()
            .trim(),
        "576"
    );
}

#[test]
fn install_replaces_an_earlier_install_and_uninstall_removes_only_that() {
    let home = Home::new();
    let Bundles { clap, vst3 } = home.plugins();
    let (clap_folder, vst3_folder) = (clap.parent().unwrap(), vst3.parent().unwrap());
    fs::create_dir_all(clap_folder).unwrap();
    fs::create_dir_all(&vst3).unwrap();
    fs::write(&clap, "an earlier version").unwrap();
    fs::write(vst3.join("stale"), "").unwrap();
    fs::write(clap_folder.join("Other.clap"), "").unwrap();
    // The link sees what a running host would, which has the earlier file mapped.
    let held = home.path().join("held");
    fs::hard_link(&clap, &held).unwrap();

    let printed = home.xtask("install").unwrap();
    assert!(
        printed.lines().all(|line| line.contains("Zoë's home")) && printed.lines().count() == 3,
        "{printed}"
    );
    assert_eq!(fs::read(held).unwrap(), b"an earlier version");
    assert_eq!(names_in(&vst3), ["Contents"]);
    assert_eq!(names_in(clap_folder), ["Fadline.clap", "Other.clap"]);
    // On Linux the presets' folder lies there too.
    let vst3_bundles = || {
        Vec::from_iter(
            names_in(vst3_folder)
                .into_iter()
                .filter(|name| name != "presets"),
        )
    };
    assert_eq!(vst3_bundles(), ["Fadline.vst3"]);
    assert_clap_delays(&mut Plugin::load(&clap).unwrap());
    assert_vst3_delays(&vst3);

    assert_eq!(
        home.xtask("uninstall").unwrap().matches("Removed").count(),
        3
    );
    assert_eq!(names_in(clap_folder), ["Other.clap"]);
    assert!(vst3_bundles().is_empty() && !home.presets().parent().unwrap().exists());
    assert!(
        home.xtask("uninstall")
            .unwrap()
            .contains("not in your plugin folders")
    );
}

#[test]
fn an_install_that_fails_says_where() {
    let home = Home::new();
    let folder = home.plugins().clap.parent().unwrap().to_owned();
    fs::create_dir_all(folder.parent().unwrap()).unwrap();
    fs::write(&folder, "not a folder").unwrap();
    let error = home.xtask("install").unwrap_err().to_string();
    assert!(
        error.contains("cannot install") && error.contains("Fadline.clap"),
        "{error}"
    );
    assert_eq!(fs::read(folder).unwrap(), b"not a folder");
}

#[test]
fn the_package_works_wherever_it_is_unpacked() {
    let home = Home::new();
    let path = package::build(&Target::native()).unwrap().paths.remove(0);
    let mut archive = zip::ZipArchive::new(File::open(&path).unwrap()).unwrap();
    archive.extract(home.path()).unwrap();

    let name = path.file_stem().unwrap().to_str().unwrap();
    assert!(name.starts_with(concat!("fadline-", env!("CARGO_PKG_VERSION"), "-")));
    let folder = home.path().join(name);
    let files = [
        "Fadline.clap",
        "Fadline.vst3",
        "LICENSE.txt",
        "README.txt",
        "THIRD-PARTY-NOTICES.txt",
        "VST3 Presets",
    ];
    assert_eq!(names_in(&folder), files);
    let bundles = Bundles::within(&folder);
    assert_clap_delays(&mut Plugin::load(&bundles.clap).unwrap());
    assert_vst3_delays(&bundles.vst3);
    assert_presets_load(&bundles.vst3, &folder.join("VST3 Presets/Fadline/Fadline"));

    let notices = fs::read_to_string(folder.join("THIRD-PARTY-NOTICES.txt")).unwrap();
    for linked in [
        "\nnice-plug ",
        "\negui ",
        "\nvst3 ",
        "UBUNTU FONT LICENCE",
        "SIL OPEN FONT LICENSE",
        "LICENSE-Roboto.txt",
    ] {
        assert!(notices.contains(linked), "{linked:?} is missing");
    }
    for only_a_tool in ["\nsymphonia ", "\nproptest ", "\njack "] {
        assert!(
            !notices.contains(only_a_tool),
            "{only_a_tool:?} is not in the plugin"
        );
    }
}
