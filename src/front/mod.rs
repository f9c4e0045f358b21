//! The front ends: for each language a grammar, an AST, a table of commands and a lowering.
//!
//! They share [`syntax`] and the IRs, and never import each other.

pub mod bogusforth;
pub mod brainfuck;
pub mod detect;
#[cfg(test)]
mod documented;
pub mod false_classic;
pub mod falsish;
pub mod forth;
pub mod som;
pub mod syntax;
pub mod text;
