//! Makes any text safe and short enough to draw, and writes numbers.

/// Bounds the work on text made of marks that have no width.
const MOST_CHARACTERS: usize = 400;

pub fn font_file() -> &'static [u8] {
    dejavu::sans::regular()
}

/// One line of `text`, with an ellipsis in place of what is wider than `ems`.
pub fn fitted(text: &str, ems: f64) -> String {
    let face = ttf_parser::Face::parse(font_file(), 0).ok();
    let known_width = |character| {
        let face = face.as_ref()?;
        let advance = face.glyph_hor_advance(face.glyph_index(character)?)?;
        Some(f64::from(advance) / f64::from(face.units_per_em()))
    };
    let mut line = String::new();
    let mut room = ems - 1.0;
    for (count, character) in text.chars().map(printable).enumerate() {
        room -= known_width(character).unwrap_or(1.0);
        if room < 0.0 || count == MOST_CHARACTERS {
            line.push('…');
            break;
        }
        line.push(character);
    }
    line
}

/// XML forbids most control characters even when escaped, and the others break the line.
fn printable(character: char) -> char {
    let is_forbidden = matches!(character, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    if character.is_control() || is_forbidden {
        ' '
    } else {
        character
    }
}

/// With a true minus sign, and none before zero.
pub fn number(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let is_zero = digits.chars().all(|digit| matches!(digit, '0' | '.'));
    if value < 0.0 && !is_zero {
        format!("−{digits}")
    } else {
        digits
    }
}

/// The unit that suits a time, and its length in seconds.
pub fn time_unit(seconds: f64) -> (&'static str, f64) {
    match seconds {
        ..1.0 => ("ms", 1e-3),
        ..300.0 => ("s", 1.0),
        ..18_000.0 => ("min", 60.0),
        _ => ("h", 3600.0),
    }
}

pub fn duration(seconds: f64) -> String {
    let (unit, length) = time_unit(seconds);
    let value = seconds / length;
    format!(
        "{} {unit}",
        number(value, if value < 100.0 { 2 } else { 0 })
    )
}
