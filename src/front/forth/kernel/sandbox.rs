//! What the kernel's words may ask of the machine that runs them in the build.

use super::foreign::Declaration;

pub type MayStop<T> = Result<T, Stop>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The text interpreter is about to perform the token on top of the stack.
    Ready,
    /// It has performed it.
    Performed,
    Exit(i64),
    /// An exception that nothing caught.
    Thrown(i64),
    /// The program needs the world, or a value that comes from it.
    NeedsRun,
    OutOfFuel,
}

/// Where a token starts: an offset in a text or, if `text` is negative, in that line of stdin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub text: i64,
    pub offset: i64,
}

/// What the system has told the kernel.
#[derive(Debug)]
pub enum Event {
    Created(i64),
    /// A definition, where its `;` stands, and the end of its code.
    Finished(i64, Place, i64),
    /// The program has been given this token.
    Ticked(i64),
    /// This cell of the newest definition's frame is a local of this name.
    Local(i64, String),
    /// A part of the program's interface to C, and where the word stands that declares it.
    Declared(Declaration, Place),
}

pub trait Sandbox {
    /// The unsigned number of `size` bytes at an address.
    fn fetch(&mut self, address: i64, size: usize) -> MayStop<i64>;
    /// A count below 1 is none, here and below.
    fn bytes(&mut self, address: i64, count: i64) -> MayStop<&[u8]>;
    fn bytes_mut(&mut self, address: i64, count: i64) -> MayStop<&mut [u8]>;
    /// Lets the heap grow up to `end`.
    fn reserve(&mut self, end: i64) -> MayStop<()>;
    fn burn(&mut self, fuel: i64) -> MayStop<()>;
    fn float_depth(&mut self) -> MayStop<i64>;
    fn print(&mut self, bytes: &[u8]);
    /// Sends what is printed to a fid, to standard output for 0, or for -1 to what is kept.
    fn divert(&mut self, target: i64) -> MayStop<()>;
    fn kept(&mut self) -> &mut Vec<u8>;
    fn key(&mut self) -> MayStop<i64>;
    /// Stands in for the C that a key belongs to, which the build never runs.
    fn guess_call(&mut self, key: i64) -> MayStop<()>;
    /// The number of a source file, if the build finds it.
    fn open_text(&mut self, name: &[u8], including: i64, places: i64) -> MayStop<Option<i64>>;
    /// The line that starts at `offset`, without its ending.
    fn text_line(&self, text: i64, offset: i64) -> Option<Vec<u8>>;
    fn text_name(&self, text: i64) -> String;
    fn line_number(&self, place: Place) -> i64;
    /// Asks that the whole program be read in these modes.
    fn want_modes(&mut self, modes: i64);
    /// Where the text interpreter is.
    fn place(&mut self) -> &mut Place;
    fn note(&mut self, event: Event) -> MayStop<()>;
    /// Keeps the text that goes with a throw code.
    fn explain(&mut self, code: i64, detail: Vec<u8>);
}
