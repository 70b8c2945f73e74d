//! How each plugin format names and finds Fadline. Projects refer to the ids, so they never change.

use super::Fadline;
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

    /// Pages of up to eight controls, the most played first.
    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        let params = &self.params;
        context.add_section("Fadline", |section| {
            section.add_page("Main", |page| {
                page.add_param(&params.engine.engine);
                page.add_param(&params.time.delay);
                page.add_param(&params.time.glide);
                page.add_param(&params.sweep.depth);
                page.add_param(&params.sweep.rate);
                page.add_param(&params.feedback.feedback);
                page.add_param(&params.output.mix);
                page.add_param(&params.output.output);
            });
            section.add_page("Sweep", |page| {
                page.add_param(&params.time.delay_sync);
                page.add_param(&params.sweep.rate_sync);
                page.add_param(&params.sweep.shape);
                page.add_param(&params.sweep.phase);
                page.add_param(&params.sweep.stereo_phase);
                page.add_param(&params.sweep.voices);
                page.add_param(&params.sweep.dither);
            });
            section.add_page("Tone", |page| {
                page.add_param(&params.feedback.low_cut);
                page.add_param(&params.feedback.high_cut);
                page.add_param(&params.output.through_zero);
                page.add_param(&params.output.invert);
                page.add_param(&params.output.width);
                page.add_param(&params.engine.quality);
                page.add_param(&params.engine.difference);
                page.add_param(&params.output.bypass);
            });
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

nice_export_clap!(Fadline);
nice_export_vst3!(Fadline);

/// Runs Fadline as an app, configured by the command line, until its window closes. Returns whether
/// it ran without an error.
#[cfg(feature = "standalone")]
pub fn run_standalone() -> bool {
    nice_export_standalone::<Fadline>()
}
