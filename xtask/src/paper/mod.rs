//! The paper's experiments, repeated on the library.
