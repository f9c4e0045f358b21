//! Draws the run times: a bar for each language's mean, and a dot for each program.

use crate::run_time::{Row, geometric_mean};

const LEFT: f64 = 150.0;
const WIDTH: f64 = 480.0;
const TOP: f64 = 44.0;
const ROW_HEIGHT: f64 = 32.0;

pub fn draw(rows: &[Row]) -> String {
    let groups: Vec<&[Row]> = rows.chunk_by(|a, b| a.language == b.language).collect();
    let largest = rows.iter().map(|row| row.ratio).fold(2.0, f64::max).ceil();
    let x = |ratio: f64| LEFT + WIDTH * ratio / largest;
    let bottom = TOP + ROW_HEIGHT * groups.len() as f64;

    let mut parts = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 {}" font-family="sans-serif" font-size="13">"#, bottom + 32.0),
        r##"<rect width="100%" height="100%" fill="#fff"/>"##.to_owned(),
        r#"<text x="12" y="24">Run time over that of C. Bars are geometric means, dots are programs; shorter is faster.</text>"#.to_owned(),
    ];
    for tick in 0..=largest as u32 {
        let (x, colour) = (x(tick.into()), if tick == 1 { "#222" } else { "#ddd" });
        let label = if tick == 1 { "C".to_owned() } else { format!("{tick}×") };
        parts.push(format!(r#"<path d="M{x:.0} {TOP}V{bottom}" stroke="{colour}"/>"#));
        parts.push(format!(
            r#"<text x="{x:.0}" y="{}" text-anchor="middle">{label}</text>"#,
            bottom + 18.0
        ));
    }
    for (group, index) in groups.into_iter().zip(0..) {
        let (y, mean) = (
            TOP + ROW_HEIGHT * (f64::from(index) + 0.5),
            geometric_mean(group.iter().map(|row| row.ratio)),
        );
        parts.push(format!(r#"<text x="12" y="{}">{}</text>"#, y + 4.0, group[0].language));
        parts.push(format!(r##"<path d="M{LEFT} {y}H{:.0}" stroke="#6aa7e8" stroke-opacity=".7" stroke-width="18"/>"##, x(mean)));
        parts.push(format!(
            r#"<text x="{}" y="{}" font-weight="bold">{mean:.1}×</text>"#,
            LEFT + WIDTH + 24.0,
            y + 4.0
        ));
        let dot = |row: &Row| {
            format!(
                r##"<circle cx="{:.0}" cy="{y}" r="3.5" fill="#123e6b"><title>{}</title></circle>"##,
                x(row.ratio),
                row.program
            )
        };
        parts.extend(group.iter().map(dot));
    }
    parts.join("\n") + "\n</svg>\n"
}
