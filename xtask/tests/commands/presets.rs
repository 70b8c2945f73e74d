//! The factory presets as `.vstpreset` files.

use crate::home::Home;
use fadline::effect::PRESETS;
use fadline_host::{Change, Format, Parameter, Plugin};
use std::fs;
use std::path::Path;
use std::process::Command;
use xtask::bundle::Profile;
use xtask::files::names_in;
use xtask::{python, workspace};

/// Loads each file in the folder in pedalboard, and compares every value.
pub fn assert_presets_load(bundle: &Path, folder: &Path) {
    let script = "import sys, pedalboard\n\
                  plugin = pedalboard.load_plugin(sys.argv[1])\n\
                  for path in sys.argv[3:]:\n\
                  \tplugin.load_preset(path)\n\
                  \tprint(*(plugin._get_parameter(n).raw_value for n in sys.argv[2].split(',')))";
    let names = (PRESETS[0].settings.values()).map(|(id, _)| Parameter::by_id(id).name);
    let mut python = Command::new(python::interpreter().unwrap());
    python.args(["-c", script]).arg(bundle);
    python.arg(Vec::from_iter(names).join(","));
    python.args((PRESETS.iter()).map(|preset| folder.join(format!("{}.vstpreset", preset.name))));
    let printed = workspace::output(&mut python).unwrap();

    let counts = [printed.lines().count(), names_in(folder).len()];
    assert_eq!(counts, [PRESETS.len(); 2]);
    for (preset, line) in PRESETS.iter().zip(printed.lines()) {
        for ((id, plain), found) in preset.settings.values().zip(line.split(' ')) {
            let parameter = Parameter::by_id(id);
            let expected = parameter.to_clap(plain.into()) / parameter.top();
            let error = found.parse::<f64>().unwrap() - expected;
            assert!(error.abs() < 1e-4, "{}: {id} is {found}", preset.name);
        }
    }
}

#[test]
fn install_and_uninstall_leave_a_users_own_presets_alone() {
    let home = Home::new();
    let file = |name: &str| home.presets().join(format!("{name}.vstpreset"));
    home.xtask("install").unwrap();
    let factory = fs::read(file("Slapback")).unwrap();
    fs::write(file("My copy"), &factory).unwrap();
    fs::write(file("Tape Echo"), "saved over by a host").unwrap();
    let retired = String::from_utf8_lossy(&factory).replace("Slapback", "Retired");
    fs::write(file("Retired"), retired).unwrap();

    home.xtask("install").unwrap();
    assert!(!file("Retired").exists());
    assert_eq!(names_in(&home.presets()).len(), PRESETS.len() + 1);
    home.xtask("uninstall").unwrap();
    let own = ["My copy.vstpreset", "Tape Echo.vstpreset"];
    assert_eq!(names_in(&home.presets()), own);
    assert_eq!(
        fs::read(file("Tape Echo")).unwrap(),
        b"saved over by a host"
    );
}

#[test]
fn a_vstpreset_changes_only_what_a_preset_holds() {
    let folder = tempfile::tempdir().unwrap();
    xtask::presets::write(folder.path()).unwrap();
    let file = fs::read(folder.path().join("Slapback.vstpreset")).unwrap();
    let list_start = u64::from_le_bytes(file[40..48].try_into().unwrap());

    let mut plugin = Plugin::load(&Format::Vst3.bundle(Profile::Release).unwrap()).unwrap();
    let kept = [("bypass", 1.0), ("freeze", 1.0), ("mix", 100.0)];
    (plugin.flush(kept.map(|(id, plain)| Change::set(id, plain)))).unwrap();
    let mut before = plugin.save_json().unwrap();
    before["fields"]["mix_locked"] = "true".into();
    before["fields"]["editor_size"] = "[1200,750]".into();
    plugin.restore_json(&before).unwrap();

    plugin.restore(&file[48..list_start as usize]).unwrap();
    for (id, plain) in kept {
        assert_eq!(plugin.value(id).unwrap(), plain, "{id}");
    }
    before["fields"]["preset"] = "\"Slapback\"".into();
    before["fields"]["preset_origin"] = "\"factory\"".into();
    let after = plugin.save_json().unwrap();
    assert_eq!(after["fields"], before["fields"]);
    assert_ne!(after["params"]["delay"], before["params"]["delay"]);
}
