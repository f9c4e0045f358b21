pub use super::syntax::Missing as False;
