pub use super::syntax::Missing as Brainfuck;

/// Which of the two dialects a `.b` or `.bf` file holds.
pub fn dialect(_: &crate::source::SourceMap, _: crate::source::FileId) -> super::detect::Choice {
    super::detect::Choice::by_text(crate::language::Language::Brainfuck)
}
