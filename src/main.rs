//! Fadline as an app, for playing live with no DAW.

use std::process::ExitCode;

fn main() -> ExitCode {
    if fadline::run_standalone() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
