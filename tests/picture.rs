//! Makes the README's picture from the real program: `cargo test --test picture -- --ignored`.
#![cfg(unix)]

#[path = "support/pty.rs"]
mod pty;

use std::path::Path;

use pty::Pty;

const SIZE: (u16, u16) = (100, 28);
const CELL: (u32, u32) = (9, 18);
const BACKGROUND: &str = "#1b1e24";

fn colour(cell: &vt100::Cell) -> &'static str {
    match cell.fgcolor() {
        vt100::Color::Idx(1) => "#f0717a",
        vt100::Color::Idx(2) => "#8fd07a",
        vt100::Color::Idx(5) => "#d79af0",
        vt100::Color::Idx(6) => "#62cfdc",
        _ if cell.dim() => "#7f8794",
        _ => "#e2e5ea",
    }
}

/// Every glyph has its own place, so that the picture does not depend on a font's widths.
fn svg(screen: &vt100::Screen) -> String {
    let (width, height) = (CELL.0 * u32::from(SIZE.0 + 2), CELL.1 * u32::from(SIZE.1 + 1));
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' font-size='15' \
         font-family='DejaVu Sans Mono,Menlo,Consolas,monospace'>\n<rect width='100%' height='100%' rx='8' fill='{BACKGROUND}'/>\n"
    );
    for row in 0..SIZE.1 {
        for (column, cell) in
            (0..SIZE.0).filter_map(|column| Some((column, screen.cell(row, column)?)))
        {
            let (x, y) = (CELL.0 * u32::from(column + 1), CELL.1 * u32::from(row) + CELL.1 / 2);
            if cell.inverse() {
                svg += &format!(
                    "<rect x='{x}' y='{y}' width='{}.5' height='{}' fill='{}'/>",
                    CELL.0,
                    CELL.1,
                    colour(cell)
                );
            }
            let glyph = cell.contents().trim().replace('&', "&amp;").replace('<', "&lt;");
            let (fill, weight) = (
                if cell.inverse() { BACKGROUND } else { colour(cell) },
                if cell.bold() { " font-weight='bold'" } else { "" },
            );
            svg.extend((!glyph.is_empty()).then(|| {
                format!("<text x='{x}' y='{}' fill='{fill}'{weight}>{glyph}</text>", y + 14)
            }));
        }
        svg += "\n";
    }
    svg + "</svg>\n"
}

#[test]
#[ignore = "it rewrites assets/play.svg"]
fn draw_the_picture() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pty = Pty::start(root, SIZE, &["specs/robot.toml", "--as", "eve"]);
    pty.expect("Your move");
    // The robot dawdles at its charger, until waiting once more would lose.
    for keys in ["jjj\r", "jjj\r", "jj\r", "jjjj\r", "jjjj\r", "jjjj"] {
        pty.settle(std::time::Duration::from_secs(1));
        pty.press(keys);
    }
    pty.settle(std::time::Duration::from_secs(1));
    std::fs::write(root.join("assets/play.svg"), svg(pty.screen())).unwrap();
}
