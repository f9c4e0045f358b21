//! Embeds every file of `crt/` and records the target that bfc itself is built for.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The `cc` crate needs a host triple, and only a build script is told one.
    println!("cargo::rustc-env=BFC_HOST={}", env::var("TARGET")?);
    println!("cargo::rerun-if-changed=crt");

    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("crt");
    let mut table = String::from("&[\n");
    for name in headers(&root, "")? {
        let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/crt/{name}\")");
        writeln!(table, "    ({name:?}, include_str!({path})),")?;
    }
    table.push(']');
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("crt_files.rs"), table)?;
    Ok(())
}

/// The headers below `folder`, sorted so that every build lists them in the same order.
fn headers(folder: &Path, prefix: &str) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            names.extend(headers(&entry.path(), &format!("{name}/"))?);
        } else if name.ends_with(".h") {
            names.push(name);
        }
    }
    names.sort();
    Ok(names)
}
