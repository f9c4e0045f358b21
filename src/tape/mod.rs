//! The IR of the tape languages, its passes and its C.
