pub use super::syntax::Missing as Falsish;
