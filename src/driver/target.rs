//! The machines that bfc builds for: their names in each toolchain, and how to recognise their
//! executables.

use std::fmt;
use std::str::FromStr;

/// The Rust triple of the machine that bfc runs on.
pub const HOST: &str = env!("BFC_HOST");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    processor: &'static Processor,
    pub system: System,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    LinuxGnu,
    LinuxMusl,
    MacOs,
    Windows,
    Wasi,
}

#[derive(Debug, PartialEq, Eq, derive_more::Constructor)]
struct Processor {
    /// GNU's name comes first.
    names: &'static [&'static str],
    zig: &'static str,
    debian: &'static str,
    /// The class, the byte order and the machine, as an ELF header numbers them.
    elf: (u8, u8, u16),
}

const PROCESSORS: &[Processor] = &[
    Processor::new(&["x86_64", "amd64"], "x86_64", "amd64", (2, 1, 62)),
    Processor::new(&["i686", "i586", "i386", "x86"], "x86", "i386", (1, 1, 3)),
    Processor::new(&["aarch64", "arm64"], "aarch64", "arm64", (2, 1, 183)),
    Processor::new(&["arm", "armv7", "armv7a", "armv7l", "armv7hl"], "arm", "armhf", (1, 1, 40)),
    Processor::new(&["riscv64", "riscv64gc"], "riscv64", "riscv64", (2, 1, 243)),
    Processor::new(&["powerpc", "ppc"], "powerpc", "powerpc", (1, 2, 20)),
    Processor::new(&["powerpc64", "ppc64"], "powerpc64", "ppc64", (2, 2, 21)),
    Processor::new(&["powerpc64le", "ppc64le"], "powerpc64le", "ppc64el", (2, 1, 21)),
    Processor::new(&["mips"], "mips", "mips", (1, 2, 8)),
    Processor::new(&["s390x"], "s390x", "s390x", (2, 2, 22)),
    Processor::new(&["wasm32"], "wasm32", "wasm32", (0, 0, 0)),
];

/// The system that the end of a triple names.
fn system(processor: &str, parts: &[&str]) -> Option<System> {
    // Apple's compilers add the version of the system.
    let is_apple = |part: &str| {
        let name = part.trim_end_matches(|last: char| last.is_ascii_digit() || last == '.');
        matches!(name, "darwin" | "macos" | "macosx")
    };
    Some(match (processor, parts) {
        ("wasm32", ["wasi" | "wasip1"] | ["wasi", "musl"]) => System::Wasi,
        ("wasm32", _) => return None,
        (_, ["linux"] | ["linux", "gnu" | "gnueabihf"]) => System::LinuxGnu,
        (_, ["linux", "musl" | "musleabihf"]) => System::LinuxMusl,
        ("x86_64" | "i686", ["windows" | "mingw32"] | ["windows", "gnu"]) => System::Windows,
        ("x86_64" | "aarch64", [name] | [name, "none"]) if is_apple(name) => System::MacOs,
        _ => return None,
    })
}

/// Reads a triple as GNU, clang, Rust or zig spells it, with any vendor or none.
impl FromStr for Target {
    type Err = String;

    fn from_str(triple: &str) -> Result<Target, String> {
        let parts: Vec<&str> = triple.split('-').collect();
        let target = parts.split_first().and_then(|(name, rest)| {
            let processor = PROCESSORS.iter().find(|known| known.names.contains(name))?;
            let mut ends = [rest, rest.get(1..)?].into_iter();
            Some(Target {
                processor,
                system: ends.find_map(|end| system(processor.names[0], end))?,
            })
        });
        target.ok_or_else(|| {
            let linux = PROCESSORS.iter().map(|known| known.names[0]).filter(|&n| n != "wasm32");
            format!(
                "unknown target\n\nThe targets are x86_64-windows-gnu, i686-windows-gnu, \
                 x86_64-macos, aarch64-macos, wasm32-wasi,\nCPU-linux-gnu and CPU-linux-musl, where CPU is one of {}.",
                linux.collect::<Vec<_>>().join(", ")
            )
        })
    }
}

/// GNU's triple, which clang takes too and which starts the name of the target's gcc.
impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.processor();
        let abi = if name == "arm" { "eabihf" } else { "" };
        match self.system {
            System::LinuxGnu => write!(f, "{name}-linux-gnu{abi}"),
            System::LinuxMusl => write!(f, "{name}-linux-musl{abi}"),
            System::MacOs => write!(f, "{name}-apple-darwin"),
            System::Windows => write!(f, "{name}-w64-mingw32"),
            System::Wasi => write!(f, "{name}-wasi"),
        }
    }
}

impl Target {
    /// `None` on a machine that can be built for only natively, such as a BSD.
    pub fn host() -> Option<Target> {
        HOST.parse().ok()
    }

    pub fn is_host(self) -> bool {
        Some(self) == Target::host()
    }

    pub fn processor(self) -> &'static str {
        self.processor.names[0]
    }

    pub fn is_big_endian(self) -> bool {
        self.processor.elf.1 == 2
    }

    pub fn is_unix(self) -> bool {
        self.is_linux() || self.system == System::MacOs
    }

    pub fn is_linux(self) -> bool {
        matches!(self.system, System::LinuxGnu | System::LinuxMusl)
    }

    /// Whether this machine runs the target's executables without an emulator.
    pub fn runs_here(self) -> bool {
        Target::host().is_some_and(|host| {
            let processors = (host.processor(), self.processor());
            (host.system == self.system || host.is_linux() && self.is_linux())
                && (host.processor == self.processor || processors == ("x86_64", "i686"))
        })
    }

    pub fn zig_triple(self) -> String {
        let name = self.processor.zig;
        let abi = if matches!(name, "arm" | "powerpc" | "mips") { "eabihf" } else { "" };
        match self.system {
            System::LinuxGnu => format!("{name}-linux-gnu{abi}"),
            System::LinuxMusl => format!("{name}-linux-musl{abi}"),
            System::MacOs => format!("{name}-macos"),
            System::Windows => format!("{name}-windows-gnu"),
            System::Wasi => format!("{name}-wasi"),
        }
    }

    /// The Debian and Ubuntu packages that hold the target's gcc and C library.
    pub fn debian_packages(self) -> Option<String> {
        let dashed = |name: String| name.replace('_', "-");
        match self.system {
            System::LinuxGnu => {
                Some(dashed(format!("gcc-{self} libc6-dev-{}-cross", self.processor.debian)))
            }
            System::LinuxMusl => self.has_host_processor().then(|| "musl-tools".to_owned()),
            System::Windows => Some(dashed(format!("gcc-mingw-w64-{}-win32", self.processor()))),
            System::MacOs | System::Wasi => None,
        }
    }

    pub fn has_host_processor(self) -> bool {
        Target::host().is_some_and(|host| host.processor == self.processor)
    }

    /// What the names of its executables end in.
    pub fn suffix(self) -> &'static str {
        match self.system {
            System::LinuxGnu | System::LinuxMusl | System::MacOs => "",
            System::Windows => ".exe",
            System::Wasi => ".wasm",
        }
    }

    /// Whether `executable` is one of the target's. A C compiler may ignore the target it is given.
    pub fn owns(self, executable: &[u8]) -> bool {
        match self.system {
            System::LinuxGnu => elf_machine(executable) == Some(self.processor.elf),
            System::LinuxMusl => {
                elf_machine(executable) == Some(self.processor.elf) && !uses_glibc(executable)
            }
            System::MacOs => {
                // The mark of a 64-bit Mach-O file, then the type of its processor.
                let processor = if self.processor() == "x86_64" { 7 } else { 12 };
                executable.starts_with(&[0xcf, 0xfa, 0xed, 0xfe, processor, 0, 0, 1])
            }
            System::Windows => {
                pe_machine(executable)
                    == Some(if self.processor() == "i686" { 0x14c } else { 0x8664 })
            }
            System::Wasi => executable.starts_with(b"\0asm"),
        }
    }
}

fn elf_machine(executable: &[u8]) -> Option<(u8, u8, u16)> {
    let header = executable.get(..20).filter(|header| header.starts_with(b"\x7fELF"))?;
    let (class, order, machine) = (header[4], header[5], [header[18], header[19]]);
    let machine =
        if order == 1 { u16::from_le_bytes(machine) } else { u16::from_be_bytes(machine) };
    Some((class, order, machine))
}

/// glibc's start-up code leaves an ABI note, of type 1, just after the headers.
fn uses_glibc(executable: &[u8]) -> bool {
    let notes: [&[u8]; 2] = [b"\x01\0\0\0GNU\0", b"\0\0\0\x01GNU\0"];
    executable.windows(8).take(1024).any(|bytes| notes.contains(&bytes))
}

fn pe_machine(executable: &[u8]) -> Option<u16> {
    let offset = executable.strip_prefix(b"MZ")?.get(58..)?.first_chunk()?;
    let header = executable.get(u32::from_le_bytes(*offset) as usize..)?.strip_prefix(b"PE\0\0")?;
    header.first_chunk().copied().map(u16::from_le_bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_toolchain_spells_the_same_target() {
        let spellings = [
            ["i686-linux-musl", "i686-unknown-linux-musl", "x86-linux-musl"],
            ["x86_64-w64-mingw32", "x86_64-pc-windows-gnu", "x86_64-windows-gnu"],
            ["powerpc-linux-gnu", "powerpc-unknown-linux-gnu", "powerpc-linux-gnueabihf"],
            ["arm-linux-gnueabihf", "armv7l-linux-gnueabihf", "arm-linux-gnueabihf"],
            ["x86_64-linux-musl", "x86_64-alpine-linux-musl", "x86_64-linux-musl"],
            ["x86_64-linux-gnu", "x86_64-redhat-linux", "x86_64-linux-gnu"],
            ["aarch64-apple-darwin", "arm64-apple-darwin23.1.0", "aarch64-macos"],
            ["wasm32-wasi", "wasm32-wasip1", "wasm32-wasi"],
        ];
        for [gnu, rust, zig] in spellings {
            let target: Target = rust.parse().unwrap();
            assert_eq!((&*target.to_string(), &*target.zig_triple()), (gnu, zig));
            assert_eq!((gnu.parse(), zig.parse()), (Ok(target), Ok(target)));
        }
    }

    #[test]
    fn what_cannot_be_built_is_no_target() {
        for triple in ["", "pc", "aarch64", "wasm32-linux", "x86_64-pc-windows-msvc", "z80-linux"] {
            assert!(triple.parse::<Target>().is_err(), "{triple}");
        }
    }
}
