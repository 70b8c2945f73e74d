//! Keeps the library loadable with glibc 2.34, which the RHEL 9 family has.
//!
//! glibc 2.35 gave `hypot` and `hypotf` a new symbol version, and a library takes the newest that
//! its builder has. So `build.rs` has the linker send every call of the two here.

#[unsafe(no_mangle)]
extern "C" fn __wrap_hypot(x: f64, y: f64) -> f64 {
    libm::hypot(x, y)
}

#[unsafe(no_mangle)]
extern "C" fn __wrap_hypotf(x: f32, y: f32) -> f32 {
    libm::hypotf(x, y)
}
