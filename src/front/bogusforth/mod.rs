pub use super::syntax::Missing as BogusForth;
