//! The same few programs in every language.

use crate::support::Scratch;

pub struct Sample {
    pub language: &'static str,
    pub file: &'static str,
    /// Prints `Hi`, on three lines of which the second and third each print a letter.
    pub hello: &'static str,
    /// Prints `Hi`, and then computes for ever.
    pub spinner: &'static str,
    /// What stands before and after a text to print it, and what that text cannot hold.
    pub quotes: Option<(&'static str, &'static str, &'static str)>,
    /// The start, each opener, each closer and the end of a nest.
    pub nest: [&'static str; 4],
    /// Prints 100000 from as many nested calls, then recurses without end.
    pub recursion: Option<&'static str>,
    /// Takes ever more memory.
    pub hog: Option<&'static str>,
}

const FALSE: Sample = Sample {
    language: "false",
    file: "prog.f",
    hello: "1 a:\n72 ,\n105 ,\n",
    spinner: "72,105,[1][]#",
    quotes: Some(("\"", "\"", "\"")),
    nest: ["", "1[", "]?", ""],
    recursion: Some("[$[1-f;!1+]?]f: 100000f;!. [g;!1+]g: 0g;!"),
    hog: None,
};

pub const FORTH: Sample = Sample {
    language: "forth",
    file: "prog.fs",
    hello: ": hi\n72 emit\n105 emit ; hi\n",
    spinner: ": hi 72 emit 105 emit begin again ; hi",
    quotes: Some((": w .\" ", "\" ; w", "\"\n")),
    nest: [": w\n", "key if\n", "then\n", "; w"],
    recursion: Some(": f dup if 1- recurse 1+ then ; : g recurse 1+ ; 100000 f . 0 g"),
    hog: None,
};

const BRAINFUCK: Sample = Sample {
    language: "brainfuck",
    file: "prog.b",
    hello: ",[-]++++++++ [>+++++++++>+++++++++++++<<-]\n> .\n>+ .\n",
    spinner: "++++++++[>+++++++++>+++++++++++++<<-]>.>+.[]",
    quotes: None,
    nest: [",", "[", ",]", ""],
    recursion: None,
    hog: None,
};

pub const SAMPLES: [Sample; 8] = [
    FALSE,
    Sample { language: "falsish", file: "prog.fls", hog: Some("`\"ab\" [1][$ 2`}]#"), ..FALSE },
    FORTH,
    Sample { language: "forth-card", ..FORTH },
    BRAINFUCK,
    Sample {
        language: "brainfuck-ext",
        file: "prog.bfx",
        hello: ",[-]\n|72| .\n|33| .\n",
        quotes: Some(("\\", "\\", "\\")),
        recursion: Some("(f):${6-7}^{,$6:`f`}${8+7}:(g):`g`:+$7|9|$6$9²²${6*9}`f`p8`g`"),
        ..BRAINFUCK
    },
    Sample {
        language: "bogusforth",
        file: "prog.bf",
        hello: "1 a!\n\"H\" i\n\"i\" i\n",
        spinner: "\"Hi\"i [1][]#",
        quotes: Some(("\"", "\"i", "\"\\")),
        nest: ["", "[", "]@", ""],
        recursion: Some("[%[1-f:@1+]?]f! 100000f:@i [g:@1+]g! g:@"),
        hog: Some("\"ab\" [1][%0u]#"),
    },
    Sample {
        language: "som",
        file: "prog.som",
        hello: "1 :A ;\n\"H\"\n\"i\"\n",
        spinner: "\"Hi\" p { 1 } w",
        quotes: Some(("\"", "\"", "\"")),
        nest: ["", "{", "}~", ""],
        recursion: Some("{ _ { ( F ~ ) } { } ? ~ } :F ; 100000 F ~ p { G ~ ) } :G ; G ~"),
        hog: Some("\"ab\" { _ + 1 } w"),
    },
];

/// Without `forth-card`, whose programs here are Forth's and are detected as Forth.
pub fn distinct() -> impl Iterator<Item = &'static Sample> {
    SAMPLES.iter().filter(|sample| sample.language != "forth-card")
}

impl Sample {
    pub fn scratch(&self, source: impl AsRef<[u8]>) -> Scratch {
        Scratch::with(self.file, source)
    }

    pub fn flags(&self) -> [&'static str; 2] {
        ["--lang", self.language]
    }

    pub fn nested(&self, levels: usize) -> String {
        let [start, open, close, end] = self.nest;
        [start, &open.repeat(levels), &close.repeat(levels), end].concat()
    }
}
