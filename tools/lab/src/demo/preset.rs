//! What `--preset` names: a factory preset, or a preset's file.

use anyhow::{Context, Result, bail};
use fadline::effect::PRESETS;
use fadline_host::{Change, Format, PARAMETERS, Plugin};
use std::path::Path;
use xtask::bundle::Profile;

pub struct Preset {
    pub name: String,
    /// They set every parameter.
    pub changes: Vec<Change>,
}

impl Preset {
    /// A factory preset's name counts whatever its case, spaces and punctuation.
    pub fn find(typed: &str) -> Result<Self> {
        let path = Path::new(typed);
        let has_ending = (path.extension()).is_some_and(|end| end.eq_ignore_ascii_case("fadline"));
        if has_ending || typed.contains(std::path::is_separator) {
            return Self::read(path);
        }
        let letters =
            |name: &str| (name.to_lowercase()).replace(|c: char| !c.is_alphanumeric(), "");
        if let Some(preset) = PRESETS.iter().find(|p| letters(p.name) == letters(typed)) {
            return Ok(Self {
                name: preset.name.into(),
                changes: Change::all(&preset.settings).collect(),
            });
        }
        if path.is_file() {
            return Self::read(path);
        }
        let groups: Vec<String> = (PRESETS.chunk_by(|a, b| a.group == b.group))
            .map(|presets| {
                let names: Vec<&str> = presets.iter().map(|preset| preset.name).collect();
                format!("  {}: {}", presets[0].group, names.join(", "))
            })
            .collect();
        bail!(
            "there is no preset or file {typed:?}. The presets are:\n{}",
            groups.join("\n")
        )
    }

    /// The plugin reads the file, so the demo takes exactly what a DAW would.
    fn read(path: &Path) -> Result<Self> {
        let mut plugin = Plugin::load(&Format::Clap.bundle(Profile::Release)?)?;
        (plugin.clap().context("the bundle is not CLAP's")?).load_preset(Some(path), None)?;
        let changes =
            (PARAMETERS.iter()).map(|each| Ok(Change::set(each.id, plugin.value(each.id)?)));
        Ok(Self {
            name: path.file_stem().unwrap_or_default().display().to_string(),
            changes: changes.collect::<Result<_>>()?,
        })
    }
}
