//! The margin of a line in a listing or in the generated C.

/// Deeper levels are not indented further, or a text would grow with the square of its nesting.
const MAX_LEVELS: usize = 32;

/// Of a line that is `depth` levels deep, each of them as wide as `step`.
pub fn indent(step: &str, depth: usize) -> String {
    step.repeat(depth.min(MAX_LEVELS))
}
