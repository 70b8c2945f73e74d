//! The frame-based FAD line, section 3.1.
