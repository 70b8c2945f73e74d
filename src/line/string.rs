//! The waveguide string, section 5.
