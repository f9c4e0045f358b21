//! The stack languages' shared IR, its passes and its C.

pub mod arithmetic;
pub mod ir;
