//! Fadline: delay effects on a fractionally-addressed delay line.
