//! Numbers and names as people read and type them.

use crate::error::{Error, Result};

/// `value` to this many significant digits, without trailing zeros.
pub fn rounded(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return "undefined".into();
    }
    let value = significant(value, digits);
    if value == 0.0 || (1e-3..1e6).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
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

/// The item called `name`, or an error that offers the nearest name.
pub fn choose<'a, T>(what: &str, name: &str, items: &'a [T], name_of: impl Fn(&T) -> &str) -> Result<&'a T> {
    let wanted = plain(name);
    items.iter().find(|item| plain(name_of(item)) == wanted).ok_or_else(|| {
        let names: Vec<&str> = items.iter().map(&name_of).collect();
        let shown: String = name.chars().take(60).collect();
        let likeness = |known: &str| strsim::jaro_winkler(&plain(known), &plain(&shown));
        let nearest = names.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or(&"");
        let all = if names.len() <= 12 || likeness(nearest) < 0.8 {
            format!(" (choose from {})", names.join(", "))
        } else {
            String::new()
        };
        Error::Input(format!("unknown {what} '{shown}'; the nearest is '{nearest}'{all}"))
    })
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
        names.iter().map(|name| choose(what, name, items, name_of)).collect()
    }
}

/// A finite number, as typed for `key`.
pub fn parse_number(key: &str, text: &str) -> Result<f64> {
    let refuse = |remedy: &str| Err(Error::Input(format!("{key} = {text} is not allowed: {remedy}")));
    match text.trim().replace('−', "-").replace('_', "").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Err(_) if text.contains(',') => refuse("use a decimal point and no comma, as in 0.5"),
        _ => refuse("use a finite number, such as 0.5 or 1e-3"),
    }
}

/// A whole number of at least 0, as typed for `key`; `1e6` and `300.0` count.
pub fn parse_count(key: &str, text: &str) -> Result<u64> {
    // TOML holds no larger integers, and a float no larger ones exactly.
    let as_integer = text.trim().parse::<i64>().ok().and_then(|count| u64::try_from(count).ok());
    let as_float = || parse_number(key, text).ok().filter(|x| x.fract() == 0.0 && (0.0..9e15).contains(x));
    as_integer.or_else(|| as_float().map(|count| count as u64)).ok_or_else(|| {
        Error::Input(format!(
            "{key} = {text} is not allowed: use a whole number such as 300 or 1e6, not negative and below 2^63"
        ))
    })
}
