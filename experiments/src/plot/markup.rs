//! Mathematics in labels: `$…$` is italic, `_{…}` a subscript and `^{…}` a superscript.

use crate::words::rounded;

/// `value` to `digits` significant digits, with a true minus sign and power of ten.
pub fn power_of_ten(value: f64, digits: usize) -> String {
    raise_exponent(&rounded(value, digits))
}

/// `value` as a power of ten, with three significant digits.
pub fn scientific(value: f64) -> String {
    raise_exponent(&format!("{value:.2e}"))
}

fn raise_exponent(text: &str) -> String {
    let text = text.replace('-', "−");
    match text.split_once('e') {
        Some(("1", exponent)) => format!("10^{{{exponent}}}"),
        Some((mantissa, exponent)) => format!("{mantissa}×10^{{{exponent}}}"),
        None => text,
    }
}

/// The size of a script, relative to its line.
const SCRIPT: f64 = 0.72;

/// A piece of text in one style. `rise` is in font sizes.
struct Span {
    text: String,
    italic: bool,
    rise: f64,
}

fn spans(label: &str) -> Vec<Span> {
    let (mut spans, mut italic, mut rise) = (Vec::<Span>::new(), false, 0.0);
    let mut chars = label.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '$' => italic = !italic,
            '_' | '^' if chars.next_if_eq(&'{').is_some() => rise = if c == '^' { 0.38 } else { -0.22 },
            '}' if rise != 0.0 => rise = 0.0,
            _ => match spans.last_mut() {
                Some(span) if (span.italic, span.rise) == (italic, rise) => span.text.push(c),
                _ => spans.push(Span { text: c.into(), italic, rise }),
            },
        }
    }
    spans
}

/// About how wide `label` is, in font sizes.
pub(super) fn width(label: &str) -> f64 {
    let advance = |c: char| {
        if " .,:;'|()ijlftr/".contains(c) {
            0.34
        } else if "=−×+mwM".contains(c) {
            0.86
        } else {
            0.63
        }
    };
    spans(label)
        .iter()
        .map(|span| span.text.chars().map(advance).sum::<f64>() * if span.rise == 0.0 { 1.0 } else { SCRIPT })
        .sum()
}

/// `label` as the content of an SVG text element of this font size.
pub(super) fn to_svg(label: &str, size: f64) -> String {
    let mut height = 0.0;
    let element = |span: &Span| {
        let mut attributes = String::new();
        if span.italic {
            attributes += r#" font-style="oblique""#;
        }
        if span.rise != 0.0 {
            attributes += &format!(r#" font-size="{:.0}""#, SCRIPT * size);
        }
        if span.rise != height {
            attributes += &format!(r#" dy="{:.0}""#, (height - span.rise) * size);
        }
        height = span.rise;
        format!("<tspan{attributes}>{}</tspan>", crate::output::escape(&span.text))
    };
    spans(label).iter().map(element).collect()
}
