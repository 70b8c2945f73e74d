//! How each plugin format names and finds Fadline. Projects refer to the ids, so they never change.

use super::Fadline;
use crate::effect::parameters::ALL;
use nice_plug::prelude::*;

impl ClapPlugin for Fadline {
    const CLAP_ID: &'static str = "org.fadline.fadline";
    const CLAP_DESCRIPTION: Option<&'static str> =
        Some("Chorus, flanger, vibrato and echo on a fractionally-addressed delay line");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        ClapFeature::AudioEffect,
        ClapFeature::Chorus,
        ClapFeature::Flanger,
        ClapFeature::Delay,
        ClapFeature::Mono,
        ClapFeature::Stereo,
    ];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        let mut placed = ALL;
        placed.sort_by_key(|each| each.page);
        context.add_section("Fadline", |section| {
            for controls in placed.chunk_by(|a, b| a.page.0 == b.page.0) {
                section.add_page(format!("{:?}", controls[0].page.0), |page| {
                    controls
                        .iter()
                        .for_each(|each| self.descriptions.add_to(page, each));
                });
            }
        });
    }
}

impl Vst3Plugin for Fadline {
    const VST3_CLASS_ID: [u8; 16] = *b"FadlineDelayLine";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] = &[
        Vst3SubCategory::Fx,
        Vst3SubCategory::Modulation,
        Vst3SubCategory::Delay,
    ];
}
