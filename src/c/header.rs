//! Writes the header of a library, and names what it declares.

use super::escape::comment;
use super::names::spell;
use super::polish::allowed;
use super::{Header, Linkage, Signature, writer};

const MANNERS: &str = "\
/* Each function gives 0, or nonzero after an error. Results are stored only on success.
 * The library has one state: call it from one thread at a time. */";

impl Header {
    pub fn file_name(&self) -> String {
        format!("{}.h", self.prefix)
    }

    pub(super) fn text(&self, banner: &str) -> String {
        let guard = format!("BFC_{}_H", self.prefix);
        let declare = |(purpose, signature): &(String, Signature)| {
            let signature = Signature { linkage: Linkage::External, ..signature.clone() };
            format!("\n{}\n{};\n", comment(purpose), writer::signature(&signature))
        };
        let functions: String = self.functions.iter().map(declare).collect();
        format!(
            "{banner}\n#ifndef {guard}\n#define {guard}\n\n#include <stdint.h>\n\n\
             #ifdef __cplusplus\nextern \"C\" {{\n#endif\n\n{MANNERS}\n{functions}\n\
             #ifdef __cplusplus\n}}\n#endif\n\n#endif\n"
        )
    }
}

/// C++'s keywords that are none of C's.
const CPLUSPLUS: &str = "and and_eq bitand bitor catch class compl concept consteval constinit decltype delete \
    explicit export friend mutable namespace new noexcept not not_eq operator or or_eq private protected public \
    requires template this throw try typeid typename using virtual xor xor_eq";

/// What follows the prefix in the name of an exported function.
pub fn public_name(name: &str) -> String {
    let is_plain = name.chars().all(|one| one.is_ascii_alphanumeric() || "-_".contains(one));
    if is_plain { name.replace('-', "_") } else { spell(name) }
}

/// A name for a parameter that suits C, C++ and their headers.
pub fn parameter_name(name: &str) -> String {
    let name = allowed(&spell(name));
    if CPLUSPLUS.split(' ').any(|word| word == name) { format!("the_{name}") } else { name }
}
