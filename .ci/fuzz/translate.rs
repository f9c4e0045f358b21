//! Translates any bytes as the language that `BFC_FUZZ_LANG` names. That runs its front end, its
//! optimiser and, for Forth, the build-time evaluator. A panic or an internal error is a finding.
#![no_main]

use std::sync::LazyLock;

use bfc::{Language, Program};

static LANGUAGE: LazyLock<Language> = LazyLock::new(|| {
    let name = std::env::var("BFC_FUZZ_LANG").unwrap_or_default();
    let named = Language::ALL.iter().find(|language| language.name() == name);
    *named.expect("BFC_FUZZ_LANG names a language")
});

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    // The length picks the level, so that an example serves as a seed unchanged.
    let program = Program::new("fuzzed", source)
        .language(*LANGUAGE)
        .optimise(!source.len().is_multiple_of(4));
    if let Err(error) = program.to_c() {
        assert!(!error.to_string().starts_with("error: internal error"), "{error}");
    }
});
