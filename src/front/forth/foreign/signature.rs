//! Reads the declaration of a word that calls C, such as `c-frexp frexp r a{(int *)} -- r`.

use crate::front::forth::kernel::foreign::Form;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Number,
    Unsigned,
    Double,
    UnsignedDouble,
    Float,
    Address,
    Function,
    /// An address and a length, which C sees as a string with a NUL.
    String,
    /// A structure, which Forth knows by its address.
    Tuple,
    /// A null pointer that takes nothing from the stack.
    Null,
    Void,
}

/// `...` stands for more arguments, of which there are none.
const TYPES: [(&str, Type); 12] = [
    ("n", Type::Number),
    ("u", Type::Unsigned),
    ("a", Type::Address),
    ("d", Type::Double),
    ("ud", Type::UnsignedDouble),
    ("r", Type::Float),
    ("func", Type::Function),
    ("void", Type::Void),
    ("s", Type::String),
    ("t", Type::Tuple),
    ("0", Type::Null),
    ("...", Type::Void),
];

/// What lies on one of Forth's stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Number,
    Address,
    Float,
}

impl Type {
    pub fn items(self) -> &'static [Item] {
        match self {
            Type::Number | Type::Unsigned => &[Item::Number],
            Type::Double | Type::UnsignedDouble => &[Item::Number; 2],
            Type::Float => &[Item::Float],
            Type::Address | Type::Function | Type::Tuple => &[Item::Address],
            Type::String => &[Item::Address, Item::Number],
            Type::Null | Type::Void => &[],
        }
    }
}

#[derive(Clone)]
pub struct Parameter {
    pub ty: Type,
    /// The C between its braces.
    pub cast: String,
}

#[derive(Clone)]
pub struct Signature {
    pub form: Form,
    pub forth_name: String,
    /// The C that is called or read. A callback has none.
    pub target: String,
    pub parameters: Vec<Parameter>,
    pub result: Parameter,
}

impl Signature {
    /// Fails with what is wrong.
    pub fn read(form: Form, text: &str) -> Result<Signature, String> {
        let (forth_name, rest) = first_word(text);
        let mut items = Items(rest);
        let target = match form {
            Form::Callback => "",
            Form::FunctionPointer => match items.next().transpose()? {
                Some(("", cast)) => cast,
                _ => {
                    return Err("expected a cast in braces, such as `{((int (*)(int))ptr)}`".into());
                }
            },
            _ => items.next().ok_or("expected the name that C knows")??.0,
        };
        let items = items.collect::<Result<Vec<_>, _>>()?;
        let (takes, result) = match (form, &items[..]) {
            (Form::Variable, _) => (&[][..], ("a", "")),
            (_, [takes @ .., ("--", _), result]) => (takes, *result),
            (Form::Value, [result]) if result.0 != "--" => (&[][..], *result),
            _ => return Err("expected `--` and the type of the result, on this line".into()),
        };
        let mut parameters = takes.iter().copied().map(parameter).collect::<Result<Vec<_>, _>>()?;
        parameters.retain(|parameter| parameter.ty != Type::Void);
        let result = parameter(result)?;
        let takes_null = parameters.iter().any(|one| one.ty == Type::Null);
        if result.ty == Type::Null || form == Form::Callback && takes_null {
            return Err("`0` can only be passed to C".into());
        }
        let (forth_name, target) = (forth_name.to_owned(), target.to_owned());
        Ok(Signature { form, forth_name, target, parameters, result })
    }

    /// What the declared word takes and gives, each in the order of its C.
    pub fn items(&self) -> (Vec<Item>, Vec<Item>) {
        if self.form == Form::Callback {
            return (vec![Item::Number], vec![Item::Address]);
        }
        let mut takes =
            Vec::from_iter(self.parameters.iter().flat_map(|one| one.ty.items()).copied());
        takes.extend((self.form == Form::FunctionPointer).then_some(Item::Address));
        if self.result.ty == Type::Tuple {
            // The result goes to an address that lies below the arguments.
            return ([&[Item::Address], &takes[..]].concat(), Vec::new());
        }
        (takes, self.result.ty.items().to_vec())
    }

    /// Whether the word can fail other than by what C does.
    pub fn checks_addresses(&self) -> bool {
        matches!(self.form, Form::FunctionPointer | Form::Callback)
            || self.result.ty == Type::Tuple
            || self.parameters.iter().any(|one| one.ty == Type::String || one.is_fetched())
    }
}

impl Parameter {
    /// Whether C gets what lies at the address.
    pub fn is_fetched(&self) -> bool {
        self.ty == Type::Tuple && !self.cast.is_empty()
            || self.ty == Type::Address && self.cast.starts_with('*')
    }
}

fn parameter((name, cast): (&str, &str)) -> Result<Parameter, String> {
    let known = TYPES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    let &(_, ty) = known.ok_or_else(|| {
        let names = TYPES.map(|(name, _)| name).join(" ");
        format!("unknown type `{name}`: the types are `{names}`")
    })?;
    Ok(Parameter { ty, cast: cast.trim().to_owned() })
}

fn is_blank(character: char) -> bool {
    character <= ' '
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(is_blank);
    text.split_at(text.find(is_blank).unwrap_or(text.len()))
}

/// The words of a text, each with the cast that follows it in braces.
struct Items<'a>(&'a str);

impl<'a> Iterator for Items<'a> {
    type Item = Result<(&'a str, &'a str), String>;

    fn next(&mut self) -> Option<Self::Item> {
        let text = self.0.trim_start_matches(is_blank);
        let word;
        (word, self.0) = first_word(text);
        let Some((name, _)) = word.split_once('{') else {
            return (!word.is_empty()).then_some(Ok((word, "")));
        };
        let Some((cast, rest)) = text[name.len() + 1..].split_once('}') else {
            return Some(Err("unclosed cast: expected `}` on this line".into()));
        };
        self.0 = rest;
        Some(Ok((name, cast)))
    }
}
