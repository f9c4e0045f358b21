//! Limits that hold for every language. `docs/limits.md` lists them.

/// The largest source file, in bytes.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// How deep brackets, loops and other structures may nest.
pub const MAX_NESTING: usize = 10_000;

/// How many source files one program may consist of.
pub const MAX_SOURCE_FILES: usize = 10_000;

/// How many errors one run reports. More come from text that is not in the language at all.
pub const MAX_ERRORS: usize = 100;

/// The stack of the thread that compiles: room for any tree walk over `MAX_NESTING` levels.
pub const COMPILER_STACK_BYTES: usize = 256 << 20;

/// How much `bfc run` keeps, unless `BFC_CACHE_BYTES` says otherwise: thousands of programs.
pub const MAX_CACHE_BYTES: u64 = 128 << 20;

/// The most address space that this process may have, as `ulimit -v` or `ulimit -d` sets it.
#[cfg(unix)]
pub fn memory_cap() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|kind| getrlimit(kind).current).min()
}

#[cfg(not(unix))]
pub fn memory_cap() -> Option<u64> {
    None
}
