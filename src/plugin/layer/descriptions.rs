//! The table of parameters as nice-plug takes it. It lists these to the host and turns their values
//! to and from text. The values in force are not here, but in [`Values`](crate::bridge::Values).

use super::guard;
use crate::effect::parameters::{ALL, BYPASS, COUNT};
use crate::effect::{Kind, Parameter};
use nice_plug::prelude::*;
use std::sync::Arc;

pub struct Descriptions([Description; COUNT]);

enum Description {
    Number(FloatParam),
    Choice(IntParam),
    Switch(BoolParam),
}

impl Default for Descriptions {
    fn default() -> Self {
        Self(ALL.map(describe))
    }
}

fn describe(parameter: &'static Parameter) -> Description {
    // nice-plug calls these straight from the host.
    let text = |plain: f32| guard(String::new(), || parameter.text(plain));
    let parse = |text: &str| guard(None, || parameter.parse(text));
    let (name, default) = (parameter.name, parameter.default);
    let (min, max) = (parameter.range().low, parameter.range().high);
    match parameter.kind {
        Kind::Number { power, .. } => {
            let factor = f32::from(power).recip();
            let number = FloatParam::new(name, default, FloatRange::Skewed { min, max, factor })
                .with_unit(parameter.unit_label())
                .with_value_to_string(Arc::new(text));
            Description::Number(number.with_string_to_value(Arc::new(parse)))
        }
        Kind::Choice { .. } => {
            let (min, max) = (min as i32, max as i32);
            let choice = IntParam::new(name, default as i32, IntRange::Linear { min, max })
                .with_value_to_string(Arc::new(move |place| text(place as f32)))
                .with_string_to_value(Arc::new(move |text| Some(parse(text)? as i32)));
            Description::Choice(choice)
        }
        Kind::Switch => {
            let switch = BoolParam::new(name, default != 0.0)
                .with_string_to_value(Arc::new(move |text| Some(parse(text)? != 0.0)));
            Description::Switch(match parameter == BYPASS {
                true => switch.make_bypass(),
                false => switch,
            })
        }
    }
}

impl Descriptions {
    pub fn add_to(&self, page: &mut impl RemoteControlsPage, parameter: &Parameter) {
        match &self.0[parameter.index] {
            Description::Number(number) => page.add_param(number),
            Description::Choice(choice) => page.add_param(choice),
            Description::Switch(switch) => page.add_param(switch),
        }
    }
}

// SAFETY: the pointers lead into `self`, which nice-plug keeps in an `Arc` while it uses them.
unsafe impl Params for Descriptions {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let pointers = self.0.iter().map(|description| match description {
            Description::Number(number) => number.as_ptr(),
            Description::Choice(choice) => choice.as_ptr(),
            Description::Switch(switch) => switch.as_ptr(),
        });
        (ALL.iter().zip(pointers))
            .map(|(parameter, pointer)| (parameter.id.into(), pointer, parameter.group.into()))
            .collect()
    }
}
