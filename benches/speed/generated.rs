//! Programs of any size. Each computes with its input, so that none of it can be folded away.

use bfc::Language;
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Long,
    OneLine,
    Definitions,
    Nested,
}

impl Shape {
    pub const ALL: [Shape; 4] = [Shape::Long, Shape::OneLine, Shape::Definitions, Shape::Nested];

    pub fn name(self) -> &'static str {
        match self {
            Shape::Long => "many lines",
            Shape::OneLine => "one line",
            Shape::Definitions => "many definitions",
            Shape::Nested => "deep nesting",
        }
    }
}

/// In these, `№` stands for a serial number and `‡` for a random one.
pub struct Templates {
    pub hello: &'static str,
    /// What stands before and after the statements.
    frame: [&'static str; 2],
    statement: &'static str,
    /// A definition, and the statement that uses it.
    definition: [&'static str; 2],
    /// What opens and closes one level.
    level: [&'static str; 2],
}

pub fn templates(language: Language) -> Templates {
    let like_false = Templates {
        hello: "\"Hello\n\"",
        frame: ["^a: ", "a;.b;."],
        statement: "a;‡+b;*1023&a: a;‡>[b;1+b:]?",
        definition: ["", "[a;‡+3*1023&a: a;‡>[b;1+b:]?]f: f;!"],
        level: ["a;‡>[a;1-a: ", "b;1+b:]?"],
    };
    match language {
        Language::False => like_false,
        Language::Falsish => Templates {
            definition: ["[‡+3*1023&$‡>[1+]?]<\"Word№!\" ", "a;<Word№! a:"],
            ..like_false
        },
        Language::BogusForth => Templates {
            hello: "\"Hello\"i.",
            frame: ["<,A! ", "A:i B:i"],
            statement: "A:‡+B:*A! A:‡>[B:1+B!]?",
            definition: ["def word№ ‡+3*%‡>[1+]?", "A:word№ A!"],
            level: ["A:‡>[A:1-A! ", "B:1+B!]?"],
        },
        Language::Som => Templates {
            hello: "\"Hello\"",
            frame: ["l i :A ; ", "A B"],
            statement: "A ‡ + B * :A ‡ > { B ) :B ; } { } ? ~",
            definition: ["", "{ ‡ + 3 * _ ‡ > + } :F ; A F ~ :A ;"],
            level: ["A ‡ > { A ( :A ; ", "B ) :B ; } { } ? ~ "],
        },
        Language::Brainfuck | Language::BrainfuckExt => Templates {
            hello: "+++++++++[>++++++++>+++++++++++>+<<<-]>.>++.+++++++..+++.>+.",
            frame: [",", "."],
            statement: "[->+++>+<<]>.>[-<<+>>,]<<,",
            definition: if language == Language::Brainfuck {
                ["", ">,[->++<]>[-<+>.]<<"]
            } else {
                ["(f№):|‡|$+ ${6+1} {‡,:d}:", ",`f№`"]
            },
            level: ["[>,", "<-]"],
        },
        _ => Templates {
            hello: ".\" Hello\" cr",
            frame: [": main key ", ". ; main"],
            statement: "‡ + 3 * dup ‡ > if 1+ then",
            definition: [": word№ ‡ + 3 * dup ‡ > if 1+ then ;", "word№"],
            level: ["dup ‡ > if 1- ", "3 * then "],
        },
    }
}

/// A program of `size` statements, definitions or levels.
pub fn program(language: Language, shape: Shape, size: usize) -> String {
    let Templates {
        frame: [start, end],
        statement,
        definition: [define, usage],
        level: [open, close],
        ..
    } = templates(language);
    let mut rng = Rng::with_seed(1);
    let mut repeat = |template: &str, separator: &str| -> String {
        let line = |number| fill(template, number, &mut rng) + separator;
        (0..size).filter(|_| !template.is_empty()).map(line).collect()
    };
    match shape {
        Shape::Long => [start, &repeat(statement, "\n"), end].concat(),
        Shape::OneLine => [start, &repeat(statement, " "), end].concat(),
        Shape::Definitions => [&repeat(define, "\n"), start, &repeat(usage, " "), end].concat(),
        Shape::Nested => [start, &repeat(open, "\n"), &repeat(close, "\n"), end].concat(),
    }
}

fn fill(template: &str, number: usize, rng: &mut Rng) -> String {
    let spell = |symbol| match symbol {
        '№' => number.to_string(),
        '‡' => rng.u32(1..250).to_string(),
        _ => symbol.to_string(),
    };
    template.chars().map(spell).collect()
}

/// Brainfuck as a compiler of another language might write it: no two stretches are alike.
pub fn brainfuck(bytes: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let mut source = String::from(",>,>,>,");
    while source.len() < bytes {
        let [near, far, amount] = [rng.usize(1..6), rng.usize(1..12), rng.usize(1..9)];
        let (right, left) = (|count| ">".repeat(count), |count| "<".repeat(count));
        let change = if rng.bool() { "+" } else { "-" }.repeat(amount);
        let action = match rng.u32(0..8) {
            0 => ",".to_owned(),
            1 => ".".to_owned(),
            2 | 3 => format!("[-{}{change}{}]", right(near), left(near)),
            4 => format!("[{}{change}.{}[-]]", right(near), left(near)),
            _ => change,
        };
        source += &format!("{}{action}{}\n", right(far), left(far));
    }
    source
}
