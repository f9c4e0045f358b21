//! Adds to a program's C what the stack IR does not describe: the memory that it starts with and,
//! if it goes on interpreting, its source, the engine's table and the patterns of its definitions.

mod engine;
mod packing;

use super::kernel;
use super::kernel::layout::{MESSAGES, NATIVE_FIELD, ORIGIN};
use super::kernel::memory::RESERVE;
use super::native::{Late, Pattern};
use super::plan::{Plan, Rest, Resumption};
use crate::c::{Declaration, Expression, Statement, Unit, string_literal};
use crate::source::Span;
use crate::stack::ir::{Code, Constant, OpKind, Program};

/// Programs take the liberty of using the space past `here` without allotting it.
const SPARE_BYTES: i64 = 8 << 20;

/// All that is added, in the form that a [`Unit`] takes it.
#[derive(Default)]
pub struct Surroundings {
    settings: Vec<(&'static str, i64)>,
    declarations: Vec<Declaration>,
    /// What C's `main` does before the program starts.
    start: Vec<String>,
    has_engine: bool,
    /// The definitions that have no function, and why.
    pub absent_words: Vec<(Span, String)>,
}

/// What a program's own operations need of the runtime.
#[derive(Default)]
struct Needs {
    stacks: bool,
    memory: bool,
    heap: bool,
    messages: bool,
    /// Whether it calls the mathematical functions of the C library by their own names.
    mathematics: bool,
}

impl Needs {
    fn of(program: &Program) -> Needs {
        let mut needs = Needs::default();
        program.for_each_op(|op| match op.kind {
            OpKind::Print(_) => {}
            OpKind::Apply(primitive) => {
                needs.stacks = true;
                needs.mathematics |=
                    matches!(primitive.code, Code::Function(name) if !name.starts_with("bfc_"));
                needs.heap |= std::ptr::eq(primitive, &RESERVE);
                needs.memory |= needs.heap || kernel::takes_addresses(primitive);
            }
            OpKind::Push(Constant::Int(MESSAGES)) => needs.messages = true,
            _ => needs.stacks = true,
        });
        needs
    }
}

impl Surroundings {
    pub fn of(plan: Plan, late: &Late, program: &Program) -> Surroundings {
        let fixed_end = fixed_end(&plan);
        let Plan { mut image, areas, rest, .. } = plan;
        let mut surroundings = Surroundings::default();
        let mut needs = Needs::of(program);
        if let Rest::Interpret(resumption) = &rest {
            needs =
                Needs { stacks: true, memory: true, heap: true, messages: true, mathematics: true };
            let native = late
                .definitions
                .range(..resumption.boundary)
                .filter(|(_, obstacle)| obstacle.is_none());
            native.for_each(|(xt, _)| image.write(xt + NATIVE_FIELD, &xt.to_le_bytes()));
            surroundings.add_interpreter(resumption, late);
        }
        needs.messages |= image.cell(MESSAGES) != 0;
        if needs.mathematics {
            surroundings.declarations.push("#include <math.h>".to_owned().into());
        }
        if needs.stacks {
            surroundings.start.push("bfc_forth_start()".into());
        }
        if needs.memory || needs.messages {
            let end =
                fixed_end.filter(|_| !needs.heap).unwrap_or(areas.end).max(packing::end_of(&image));
            surroundings.settings.extend([
                ("BFC_FORTH_BYTES", end - ORIGIN),
                ("BFC_FORTH_GROWS", needs.heap.into()),
            ]);
            surroundings.add_image(&packing::image(&image));
        }
        if needs.messages && !surroundings.has_engine {
            surroundings.start.push("bfc_forth_find_message = bfc_forth_registered_message".into());
        }
        surroundings.settings.push(("BFC_FORTH_ENGINE", surroundings.has_engine.into()));
        surroundings
    }

    fn add_image(&mut self, packed: &[u8]) {
        self.start.push("bfc_forth_make_memory()".into());
        if !packed.is_empty() {
            self.add_bytes("image", "The program's memory as the build has left it.", packed);
            self.start.push("bfc_forth_load(image)".into());
        }
    }

    fn add_bytes(&mut self, name: &str, comment: &str, bytes: &[u8]) {
        let text = format!("static const char *const {name} = {};", literal_in_lines(bytes));
        self.declarations.push(Declaration { comment: Some(comment.into()), text });
    }

    fn add_interpreter(&mut self, resumption: &Resumption, late: &Late) {
        self.has_engine = true;
        for (index, text) in resumption.texts.iter().enumerate() {
            let (name, path) = (format!("source_{index}"), string_literal(text.name.as_bytes()));
            self.add_bytes(&name, &text.name, &text.bytes);
            let (size, number) = (text.bytes.len(), text.same_as.unwrap_or(index));
            self.start.push(format!("bfc_forth_add_text({path}, {name}, {size}, {number})"));
        }
        self.settings.push(("BFC_FORTH_SLOTS", late.slot_count().max(1) as i64));
        if !late.patterns.is_empty() {
            let rows: String = late.patterns.iter().map(pattern_row).collect();
            self.declarations.push(Declaration {
                comment: Some(
                    "Each rehearsed definition: where it ends, its number and its pattern.".into(),
                ),
                text: format!("static const bfc_forth_rehearsed rehearsed[] = {{\n{rows}}};"),
            });
        }
        let (count, boundary) = (late.patterns.len(), resumption.boundary);
        let table = if count == 0 { "NULL" } else { "rehearsed" };
        self.start.push(format!("bfc_forth_expect({table}, {count}, {boundary})"));
    }

    pub fn add_to(self, unit: &mut Unit) {
        unit.inlined.extend(self.absent_words);
        unit.settings.extend(self.settings);
        unit.declarations.extend(self.declarations);
        if let Some(main) = unit.functions.iter_mut().find(|function| function.name == "main") {
            // The first statement starts the shared runtime.
            main.body.splice(1..1, self.start.iter().map(Statement::simple));
        }
        if self.has_engine {
            engine::add_kernel(unit);
        }
    }
}

/// Where memory may end if nothing is allotted or allocated at run time.
fn fixed_end(plan: &Plan) -> Option<i64> {
    let Rest::Nothing(reach) = &plan.rest else { return None };
    let is_fixed = !reach.names(plan.system.here) && plan.areas.end == plan.areas.heap;
    is_fixed
        .then(|| plan.areas.end.min(reach.highest_address.max(plan.dictionary.here) + SPARE_BYTES))
}

fn pattern_row(pattern: &Pattern) -> String {
    let mut packed = Vec::new();
    for &(test, operand) in &pattern.tests {
        packing::push_number(&mut packed, test as i64);
        packing::push_number(&mut packed, operand);
    }
    let [text, offset, number] =
        [pattern.place.text, pattern.place.offset, pattern.xt].map(Expression::integer);
    format!(
        "    {{{text}, {offset}, {number}, {}}},\n",
        literal_in_lines(&packed).replace('\n', "\n    ")
    )
}

/// A C string, cut into adjacent literals that fit on a line.
fn literal_in_lines(bytes: &[u8]) -> String {
    const BYTES_PER_LINE: usize = 24;
    let whole = string_literal(bytes);
    if !whole.starts_with('"') || bytes.len() <= BYTES_PER_LINE {
        return whole;
    }
    let is_text = !bytes.contains(&0) && std::str::from_utf8(bytes).is_ok();
    let lines = bytes.split_inclusive(|&byte| is_text && byte == b'\n');
    let lines = lines
        .flat_map(|line| line.chunks(if is_text { 4 * BYTES_PER_LINE } else { BYTES_PER_LINE }));
    lines.map(|line| format!("\n    {}", string_literal(line))).collect()
}
