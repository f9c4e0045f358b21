//! The yardstick for Brainfuck: a statement for each run of commands, and nothing checked.

pub fn translate(brainfuck: &[u8]) -> String {
    let commands: Vec<u8> =
        brainfuck.iter().copied().filter(|byte| b"+-<>[].,".contains(byte)).collect();
    let statements =
        commands.chunk_by(|a, b| a == b && b"+-<>".contains(a)).map(|run| match run[0] {
            b'+' => format!("*p += {};\n", run.len()),
            b'-' => format!("*p -= {};\n", run.len()),
            b'>' => format!("p += {};\n", run.len()),
            b'<' => format!("p -= {};\n", run.len()),
            b'[' => "while (*p) {\n".to_owned(),
            b']' => "}\n".to_owned(),
            b'.' => "putchar(*p);\n".to_owned(),
            _ => "if ((c = getchar()) != EOF) *p = c;\n".to_owned(),
        });
    let head = "#include <stdio.h>\nstatic unsigned char tape[1 << 24];\n\
                int main(void) {\nunsigned char *p = tape + 4096;\nint c;\n";
    format!("{head}{}return 0;\n}}\n", statements.collect::<String>())
}
