pub use super::syntax::Missing as Forth;

/// Which of the two dialects a Forth file holds.
pub fn dialect(_: &crate::source::SourceFile) -> crate::language::Language {
    crate::language::Language::Forth
}
