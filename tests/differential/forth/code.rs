//! Writes one definition, keeping count of the stack so that it never underflows.

use crate::dice::Dice;

/// How many phrases one call of a word may run, at the most.
const MAX_COST: i64 = 3000;

const NUMBERS: &[i64] = &[0, 1, -1, 2, 3, 7, 8, 10, -17, 64, 255, 1000003, i64::MAX, i64::MIN];

/// Phrases after how many cells they take and give.
#[rustfmt::skip]
const PHRASES: &[(i64, i64, &[&str])] = &[
    (0, 0, &["cr", ".\" text \"", "s\" abc\" type", "1 v0 +!", "table 3 1 fill"]),
    (0, 1, &["v0 @", "v1 @", "n0", "n1", "[char] x", "[ 6 7 * ] literal", "f0 f@ f>d drop"]),
    (0, 2, &["d0 2@", "table 2@"]),
    (1, 0, &["drop", ".", "u.", "v0 !", "v1 +!", "to n0", "to n1", "5 .r", "63 and 33 + emit",
        "0 <# #s [char] # hold #> type", "s>d d>f f0 f@ f2/ f+ tame f0 f!", "hex . decimal"]),
    (1, 1, &["1+", "1-", "2*", "2/", "negate", "invert", "abs", "0=", "0<", "0>", "0<>", "cells",
        "sgn", "index @", "index c@", "index 3 + @", "c0", "twice,", "hook", "7 /", "-3 mod",
        "8 mod", "16 /", "3 lshift", "5 rshift", "3 10 within", "['] 1+ execute", "?dup if 1+ else 9 then",
        "?dup 0= if 4 then", "3 and dup 0 ?do i swap loop sum", "index 5 table 5 compare",
        "255 and s>d d>f fsqrt 10e f* fround f>d drop", "table 16 rot 3 and scan nip"]),
    (1, 2, &["dup", "s>d", "10 /mod", "-7 /mod"]),
    (2, 0, &["2drop", "index !", "index +!", "index c!", "d.", "d0 2@ d+ d0 2!", "index swap index 5 cmove",
        "index swap index one-cell move"]),
    (2, 1, &["+", "-", "*", "and", "or", "xor", "=", "<>", "<", ">", "<=", "u<", "u>", "min", "max",
        "nip", "63 and lshift", "63 and rshift", "255 and 1+ /", "255 and 1+ negate mod", "7 and mod",
        "d0=", "0 swap 1 or um/mod xor", "1023 and 1024 */",
        "255 and s>d d>f 255 and s>d d>f fover fover f< fswap 1e f+ f/ 100e f* f>d drop +"]),
    (2, 2, &["swap", "um*", "m*", "dnegate", "dabs", "d2*", "d2/", "1 roll", "2>r 2r@ 2r> 2drop",
        "drop 2/ s>d -5 fm/mod", "drop 2/ s>d 9 sm/rem", "drop s>d 3 7 m*/"]),
    (2, 3, &["over", "tuck", "1 pick"]),
    (2, 4, &["2dup"]),
    (3, 2, &["m+", "under+", "if swap then"]),
    (3, 3, &["rot", "-rot", "2 roll", "1 and pick", "dup 1 and roll"]),
    (4, 1, &["d<", "d=", "du<"]),
    (4, 2, &["d+", "d-", "dmax", "dmin"]),
    (4, 4, &["2swap"]),
    (4, 6, &["2over"]),
];

/// What starts a counted loop of at most four rounds, and what ends it.
const LOOPS: &[(&str, &str)] = &[
    ("3 0 do", "loop"),
    ("v0 @ 3 and 0 ?do", "loop"),
    ("7 1 do", "2 +loop"),
    ("0 6 do", "-2 +loop"),
    ("2 v1 @ 3 and +do", "loop"),
    ("0 5 -do", "2 -loop"),
    ("4 0 do", "v0 @ 1 and 1+ +loop"),
];

pub struct Word {
    name: String,
    takes: i64,
    gives: i64,
    /// Whether it also takes a float and gives one.
    maps_float: bool,
    cost: i64,
}

impl Word {
    /// A line that runs it and prints its results. Now and then, nothing catches its exception.
    pub fn trial(&self, dice: &mut Dice) -> String {
        let arguments: String =
            (0..self.takes).map(|_| format!("{} ", dice.pick(NUMBERS))).collect();
        let results = " .".repeat(self.gives as usize);
        match dice.roll(0..=7) {
            0 => format!("{arguments}{}{results} cr\n", self.call()),
            _ => format!(":noname {arguments}{}{results} ; catch . cr\n", self.call()),
        }
    }

    fn call(&self) -> String {
        let name = &self.name;
        if self.maps_float { format!("f0 f@ 1e f+ {name} f0 f!") } else { name.clone() }
    }
}

pub struct Code<'a> {
    dice: &'a mut Dice,
    words: &'a [Word],
    text: Vec<String>,
    depth: i64,
    gives: i64,
    locals: Vec<String>,
    /// What lies on the return stack: true for a counted loop.
    returns: Vec<bool>,
    /// How often the phrase at hand may run, and the sum of that over all so far.
    rounds: i64,
    cost: i64,
    /// What must precede an exit.
    epilogue: &'static str,
}

impl<'a> Code<'a> {
    pub fn define(dice: &'a mut Dice, words: &'a [Word], name: String) -> (Word, String) {
        let (takes, gives) = (dice.roll(0..=3), dice.roll(0..=3));
        let (maps_float, recurses) = (dice.roll(0..=4) == 0, takes > 0 && dice.roll(0..=3) == 0);
        let mut code = Code {
            dice,
            words,
            text: vec![format!(": {name}")],
            depth: takes,
            gives,
            locals: Vec::new(),
            returns: Vec::new(),
            rounds: if recurses { 4 } else { 1 },
            cost: 0,
            epilogue: if maps_float { "x fdup f* 0.5e f- tame" } else { "" },
        };
        code.say(if maps_float { "{ f: x }" } else { "" });
        if recurses {
            code.recursion(takes, maps_float);
        }
        code.block(3, gives);
        code.say(format!("{} ;\n", code.epilogue));
        (Word { name, takes, gives, maps_float, cost: code.cost }, code.text.join(" "))
    }

    fn say(&mut self, text: impl Into<String>) {
        self.text.push(text.into());
    }

    /// Counts its top argument down from at most three.
    fn recursion(&mut self, takes: i64, maps_float: bool) {
        self.say("3 and dup if 1-");
        self.say(if maps_float { "x recurse fdrop" } else { "recurse" });
        self.depth = self.gives;
        self.fit(takes);
        self.say("then");
    }

    fn fit(&mut self, depth: i64) {
        while self.depth < depth {
            self.value();
        }
        while self.depth > depth {
            let phrase = if self.depth > 1 { *self.dice.pick(&["+", "xor", "."]) } else { "." };
            self.apply(1, 0, phrase);
        }
    }

    fn apply(&mut self, takes: i64, gives: i64, phrase: impl Into<String>) {
        self.fit(self.depth.max(takes));
        self.say(phrase);
        self.depth += gives - takes;
    }

    fn value(&mut self) {
        let phrase = match (self.dice.roll(0..=3), &self.returns[..]) {
            (0, [.., true, true]) => (*self.dice.pick(&["i", "j"])).into(),
            (0 | 1, [.., true]) => "i".into(),
            (0, [.., false]) => "r@".into(),
            (1 | 2, _) if !self.locals.is_empty() => self.dice.pick(&self.locals).clone(),
            _ => self.dice.pick(NUMBERS).to_string(),
        };
        self.apply(0, 1, phrase);
    }

    fn block(&mut self, nesting: i64, depth_after: i64) {
        let locals = self.locals.len();
        for _ in 0..self.dice.roll(1..=2 + 2 * nesting) {
            self.cost += self.rounds;
            match self.dice.roll(0..=if nesting > 0 { 19 } else { 14 }) {
                0..=2 => self.value(),
                3..=10 => {
                    let &(takes, gives, phrases) = self.dice.pick(PHRASES);
                    let phrase = *self.dice.pick(phrases);
                    self.apply(takes, gives, phrase);
                }
                11 | 12 => self.call(),
                13 => self.local(),
                14 => self.escape(),
                15 | 16 => self.choice(nesting - 1),
                17 | 18 => self.repetition(nesting - 1),
                _ => self.set_aside(nesting - 1),
            }
        }
        self.fit(depth_after);
        self.locals.truncate(locals);
    }

    fn call(&mut self) {
        let affordable = |word: &&Word| self.cost + word.cost * self.rounds <= MAX_COST;
        let words: Vec<&Word> = self.words.iter().filter(affordable).collect();
        if words.is_empty() {
            return;
        }
        let word = *self.dice.pick(&words);
        self.cost += word.cost * self.rounds;
        // The cells that `catch` uncovers have no agreed values.
        let recovery = "drop ".repeat(word.takes as usize) + &"0 ".repeat(word.gives as usize);
        let phrase = match self.dice.roll(0..=5) {
            0 if !word.maps_float => format!("['] {} catch ?dup if . {recovery}then", word.name),
            1 if !word.maps_float => format!("['] {} token ! token perform", word.name),
            _ => word.call(),
        };
        self.apply(word.takes, word.gives, phrase);
    }

    fn local(&mut self) {
        if !self.locals.is_empty() && self.dice.roll(0..=1) == 0 {
            let phrase = format!("to {}", self.dice.pick(&self.locals));
            return self.apply(1, 0, phrase);
        }
        let name = format!("a{}", self.text.len());
        self.apply(1, 0, format!("{{ {name} }}"));
        self.locals.push(name);
    }

    /// A throw or an exit, which is taken now and then.
    fn escape(&mut self) {
        if self.returns.contains(&false) || self.dice.roll(0..=2) == 0 {
            return self.apply(1, 1, "dup 31 and 5 = if 42 throw then");
        }
        self.apply(1, 0, "3 and 0= if");
        let depth = self.depth;
        self.fit(self.gives);
        self.say(format!("{} {}exit then", self.epilogue, "unloop ".repeat(self.returns.len())));
        self.depth = depth;
    }

    fn choice(&mut self, nesting: i64) {
        let is_case = self.dice.roll(0..=2) == 0;
        self.apply(1, 0, if is_case { "3 and case 1 of" } else { "1 and if" });
        let (before, after) = (self.depth, (self.depth + self.dice.roll(-1..=1)).max(0));
        let joints: &[&str] =
            if is_case { &["endof 2 of", "endof drop", "0 endcase"] } else { &["else", "then"] };
        for joint in joints {
            self.depth = before;
            self.block(nesting, after);
            self.say(*joint);
        }
    }

    fn repetition(&mut self, nesting: i64) {
        let is_counted = self.dice.roll(0..=3) > 0;
        let &(start, end) = if is_counted {
            self.dice.pick(LOOPS)
        } else {
            &("3 >r begin r@ while", "r> 1- >r repeat rdrop")
        };
        let depth = self.depth;
        self.say(start);
        self.returns.push(is_counted);
        self.rounds *= 4;
        self.block(nesting, depth);
        if is_counted && self.dice.roll(0..=2) == 0 {
            self.say("i v0 @ + 3 and 0= if leave then");
            self.block(0, depth);
        }
        self.rounds /= 4;
        self.returns.pop();
        self.say(end);
    }

    fn set_aside(&mut self, nesting: i64) {
        self.apply(1, 0, ">r");
        self.returns.push(false);
        self.block(nesting, self.depth);
        self.returns.pop();
        self.apply(0, 1, "r>");
    }
}
