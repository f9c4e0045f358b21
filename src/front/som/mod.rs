pub use super::syntax::Missing as Som;
