//! Numbers and names as people read and type them.

use crate::error::{Error, Result};

/// An error that can offer the nearest name lists all names only if there are at most this many.
const LONGEST_LIST: usize = 12;
/// The columns of a [`table`], in characters.
const TOPIC_WIDTH: usize = 19;
const LINE_WIDTH: usize = 100;

/// `value` to this many significant digits, without trailing zeros.
pub fn rounded(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return "undefined".into();
    }
    let value = significant(value, digits);
    // A large number is written out if all its whole digits count.
    let longest = libm::exp10(digits.clamp(6, 15) as f64);
    if value == 0.0 || (1e-3..longest).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}

/// A size that is advised: a positive `value` to two significant digits, and never below it.
pub(crate) fn rounded_up(value: f64) -> String {
    let nearest = significant(value, 2);
    let last_digit = libm::exp10(libm::log10(nearest).floor() - 1.0);
    let rise = if nearest < value { last_digit } else { 0.0 };
    rounded(nearest + rise, 2)
}

/// `value` to four significant digits.
pub fn number(value: f64) -> String {
    rounded(value, 4)
}

/// The number nearest to `value` that has this many significant decimal digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// Letter case, and the choice between `-` and `_`, carry no meaning in a name.
pub fn plain(name: &str) -> String {
    name.trim().to_lowercase().replace(['-', ' '], "_")
}

/// Topics with their texts, in two columns. A long text goes on in the next lines.
pub fn table<'a>(lines: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let mut text = String::new();
    for (topic, words) in lines {
        let mut line = format!("{topic:<0$}", TOPIC_WIDTH - 1);
        for word in words.split(' ') {
            if line.chars().count() + word.chars().count() >= LINE_WIDTH {
                text += &(line + "\n");
                line = " ".repeat(TOPIC_WIDTH - 1);
            }
            line = format!("{line} {word}");
        }
        text += &(line + "\n");
    }
    text
}

/// The item called `name`, or an error that offers the nearest name if it is near.
pub fn choose<'a, T>(
    what: &str,
    name: &str,
    items: &'a [T],
    name_of: impl Fn(&T) -> &str,
) -> Result<&'a T> {
    let wanted = plain(name);
    if let Some(item) = items.iter().find(|item| plain(name_of(item)) == wanted) {
        return Ok(item);
    }
    let names: Vec<&str> = items.iter().map(&name_of).collect();
    let shown: String = name.chars().take(60).collect();
    let all = format!("choose from {}", names.join(", "));
    let hint = match nearest(&plain(&shown), &names) {
        Some(nearest) if names.len() > LONGEST_LIST => format!("the nearest is '{nearest}'"),
        Some(nearest) => format!("the nearest is '{nearest}' ({all})"),
        None => all,
    };
    Err(Error::Input(format!("unknown {what} '{shown}'; {hint}")))
}

/// The name that is most like `wanted`, if it needs at most one slip in four letters.
fn nearest<'a>(wanted: &str, names: &[&'a str]) -> Option<&'a str> {
    let slips = |known: &str| strsim::damerau_levenshtein(&plain(known), wanted);
    let best = *names.iter().min_by_key(|known| slips(known))?;
    (4 * slips(best) <= best.len().max(wanted.len())).then_some(best)
}

/// The items with these names, or all if there are none.
pub fn choose_all<'a, T>(
    what: &str,
    names: &[String],
    items: &'a [T],
    name_of: fn(&T) -> &str,
) -> Result<Vec<&'a T>> {
    if names.is_empty() {
        Ok(items.iter().collect())
    } else {
        names
            .iter()
            .map(|name| choose(what, name, items, name_of))
            .collect()
    }
}

/// A finite number or a constant formula, as typed for `key`.
pub fn parse_number(key: &str, text: &str) -> Result<f64> {
    parse_if(key, text, f64::is_finite)
}

/// The same, where `inf` and `-inf` count too.
pub fn parse_unbounded(key: &str, text: &str) -> Result<f64> {
    parse_if(key, text, |value| !value.is_nan())
}

fn parse_if(key: &str, text: &str, is_allowed: fn(f64) -> bool) -> Result<f64> {
    let digits = text.trim().replace('−', "-").replace('_', "");
    let remedy = match digits.parse().or_else(|_| sim::Formula::constant(text)) {
        Ok(value) if is_allowed(value) => return Ok(value),
        Err(_) if text.contains(',') && !text.contains('(') => {
            "use a decimal point and no comma, as in 0.5".into()
        }
        Err(error) if text.contains(['(', '*', '/', '^']) => {
            format!("use a number or a constant formula ({error})")
        }
        _ => "use a finite number, such as 0.5, 1e-3 or pi/2".into(),
    };
    Err(Error::Input(format!(
        "{key} = {text} is not allowed: {remedy}"
    )))
}

/// Whether `text`, like 1.000 or 20.000, is one whole number with a decimal point and another with
/// a thousands point.
pub fn is_ambiguous_count(text: &str) -> bool {
    let Some((whole, "000")) = text.trim().split_once('.') else {
        return false;
    };
    whole.len() <= 3 && whole.parse::<u16>().is_ok_and(|whole| whole > 0)
}

/// A whole number of at least 0, as typed for `key`; `1e6` and `300.0` count.
pub fn parse_count(key: &str, text: &str) -> Result<u64> {
    if is_ambiguous_count(text) {
        let whole = text.trim().trim_end_matches('0').trim_end_matches('.');
        return Err(Error::Input(format!(
            "{key} = {text} can be read in two ways: write {whole} or {whole}000"
        )));
    }
    // TOML holds no larger integers, and a float no larger ones exactly.
    if let Ok(count @ 0..) = text.trim().parse::<i64>() {
        return Ok(count as u64);
    }
    match parse_number(key, text) {
        Ok(count) if count.fract() == 0.0 && (0.0..9e15).contains(&count) => Ok(count as u64),
        _ => Err(Error::Input(format!(
            "{key} = {text} is not allowed: use a whole number such as 300 or 1e6, not negative \
             and below 2^63"
        ))),
    }
}

/// The `parts` as a list in a sentence: a, b and c.
pub fn listed(parts: &[impl AsRef<str>]) -> String {
    let parts: Vec<&str> = parts.iter().map(AsRef::as_ref).collect();
    match parts.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => parts.concat(),
    }
}

/// A formula, which may have been written over several lines, on one.
pub(crate) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A point, as far as a line holds it.
pub(crate) fn point(coordinates: &[f64], digits: usize) -> String {
    const SHOWN: usize = 8;
    let shown: Vec<String> = coordinates
        .iter()
        .take(SHOWN)
        .map(|&x| rounded(x, digits))
        .collect();
    let more = if coordinates.len() > SHOWN {
        ", …"
    } else {
        ""
    };
    format!("({}{more})", shown.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_change_their_form_at_a_thousandth_and_a_million() {
        let shown = [0.001, 0.00099, 999_900.0, 1e6, -0.0, -12.3456, f64::NAN].map(number);
        assert_eq!(
            shown,
            [
                "0.001",
                "9.9e-4",
                "999900",
                "1e6",
                "0",
                "-12.35",
                "undefined"
            ]
        );
        assert_eq!(point(&[1.0; 8], 2), "(1, 1, 1, 1, 1, 1, 1, 1)");
        assert_eq!(point(&[1.0; 9], 2), "(1, 1, 1, 1, 1, 1, 1, 1, …)");
        assert_eq!(
            [listed(&["a"]), listed(&["a", "b", "c"])],
            ["a", "a, b and c"]
        );
    }

    #[test]
    fn a_table_fills_a_hundred_columns() {
        let text = |length: usize| table([("Topic", "x".repeat(length) + " end")]);
        assert_eq!(text(77), format!("{:19}{} end\n", "Topic", "x".repeat(77)));
        assert_eq!(
            text(78),
            format!("{:19}{}\n{:19}end\n", "Topic", "x".repeat(78), "")
        );
    }

    #[test]
    fn a_name_is_offered_up_to_one_slip_in_four_letters() {
        assert_eq!(nearest("stap", &["seed", "step"]), Some("step"));
        assert_eq!(nearest("dam", &["dim"]), None);
        assert_eq!(nearest("partikel", &["particle"]), Some("particle"));
        let hint = |count: usize| {
            let names = vec!["step"; count];
            choose("key", "stap", &names, |name| name)
                .unwrap_err()
                .to_string()
        };
        assert!(hint(12).contains("choose from") && !hint(13).contains("choose from"));
    }

    #[test]
    fn numbers_are_read_as_people_type_them() {
        assert_eq!(parse_number("x", " −1_000.5 ").unwrap(), -1000.5);
        assert_eq!(
            parse_unbounded("x", "−Infinity").unwrap(),
            f64::NEG_INFINITY
        );
        assert!(
            parse_number("x", "a")
                .unwrap_err()
                .to_string()
                .contains("finite")
        );
        for (text, count) in [
            ("0.000", Some(0)),
            ("1000.000", Some(1000)),
            ("999.000", None),
            ("-1", None),
            ("9e15", None),
        ] {
            assert_eq!(parse_count("x", text).ok(), count, "{text}");
        }
    }
}
