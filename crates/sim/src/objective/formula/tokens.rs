//! The numbers, names and operators of a formula, in each of their spellings.

use super::Fault;
use super::operation::{Binary, Relation};
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, not, opt, preceded, repeat, terminated};
use winnow::error::ParserError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

impl ParserError<&str> for Fault {
    type Inner = Self;

    fn from_input(input: &&str) -> Self {
        // Every alternative that is tried makes one of these, so its text is left to whoever needs
        // it.
        Self::new(input.len(), "")
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

/// Skips white space, then takes `token` if it is there.
pub(super) fn take<'a, T>(
    input: &mut &'a str,
    token: impl Parser<&'a str, T, Fault>,
) -> Result<Option<T>, Fault> {
    *input = input.trim_start();
    opt(token).parse_next(input)
}

pub(super) fn relation(input: &mut &str) -> Result<Binary, Fault> {
    alt((
        alt(("<=", "≤")).value(Relation::AtMost),
        alt((">=", "≥")).value(Relation::AtLeast),
        alt(("!=", "~=", "≠")).value(Relation::Unequal),
        "==".value(Relation::Equal),
        '<'.value(Relation::Below),
        '>'.value(Relation::Above),
    ))
    .map(Binary::Compare)
    .parse_next(input)
}

/// The name `word`, and no longer name that begins with it.
pub(super) fn keyword<'a>(word: &'static str) -> impl Parser<&'a str, (), Fault> {
    name.verify(move |found: &str| found == word).void()
}

pub(super) fn and(input: &mut &str) -> Result<(), Fault> {
    alt((alt(("&&", "&", "∧")).void(), keyword("and"))).parse_next(input)
}

/// The spellings of "or" that also serve as the bars of |a| and ||x||.
pub(super) fn bars(input: &mut &str) -> Result<(), Fault> {
    alt(("||", "|")).void().parse_next(input)
}

pub(super) fn or(input: &mut &str) -> Result<(), Fault> {
    alt((bars, '∨'.void(), keyword("or"))).parse_next(input)
}

/// "Not" as a sign, which binds as tightly as a minus.
pub(super) fn not_sign(input: &mut &str) -> Result<(), Fault> {
    one_of(['!', '~', '¬']).void().parse_next(input)
}

pub(super) fn sign(input: &mut &str) -> Result<Binary, Fault> {
    alt((
        '+'.value(Binary::Add),
        one_of(['-', '−', '–']).value(Binary::Subtract),
    ))
    .parse_next(input)
}

pub(super) fn times_or_over(input: &mut &str) -> Result<Binary, Fault> {
    let times = one_of(['*', '·', '⋅', '×', '∗']).value(Binary::Multiply);
    preceded(
        opt('.'),
        alt((times, one_of(['/', '÷']).value(Binary::Divide))),
    )
    .parse_next(input)
}

pub(super) fn caret<'a>(input: &mut &'a str) -> Result<&'a str, Fault> {
    alt(("^", "**", ".^")).parse_next(input)
}

pub(super) fn number(input: &mut &str) -> Result<f64, Fault> {
    let mantissa = alt((
        (digit1, opt(preceded('.', digit0))).void(),
        ('.', digit1).void(),
    ));
    let exponent = opt((one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1));
    (mantissa, exponent).take().parse_to().parse_next(input)
}

/// A whole number in these `digits`.
fn whole<'a>(digits: &'static str) -> impl Parser<&'a str, f64, Fault> {
    let digit = any.verify_map(move |found: char| digits.chars().position(|digit| digit == found));
    repeat(1.., digit).fold(
        || 0.0,
        |number: f64, digit: usize| 10.0 * number + digit as f64,
    )
}

/// The exponent of `x²` or `x⁻¹`.
pub(super) fn superscript(input: &mut &str) -> Result<f64, Fault> {
    alt((
        preceded('⁻', whole(SUPERSCRIPTS)).map(|n| -n),
        whole(SUPERSCRIPTS),
    ))
    .parse_next(input)
}

/// The index of `x1`, `x_1` or `x₁`.
pub(super) fn numbered_x(input: &mut &str) -> Result<f64, Fault> {
    preceded(
        (one_of(['x', 'X']), opt('_')),
        alt((whole("0123456789"), whole(SUBSCRIPTS))),
    )
    .parse_next(input)
}

/// The index of `x_j` or `xᵢ`.
pub(super) fn lettered_x(input: &mut &str) -> Result<String, Fault> {
    let index = alt((
        preceded('_', name),
        'ᵢ'.value("i".into()),
        'ⱼ'.value("j".into()),
    ));
    preceded(one_of(['x', 'X']), index).parse_next(input)
}

/// The module before a name from Python.
pub(super) fn module(input: &mut &str) -> Result<(), Fault> {
    (
        alt(("np.", "numpy.", "jnp.", "math.", "torch.")),
        opt("linalg."),
    )
        .void()
        .parse_next(input)
}

/// The dimension, as other languages ask for it.
pub(super) fn length(input: &mut &str) -> Result<(), Fault> {
    alt(("len(x)", "length(x)", "numel(x)", "x.size", "x.shape[0]"))
        .void()
        .parse_next(input)
}

/// A name, in lower case. π stands alone, so that `2πx` is a product.
pub(super) fn name(input: &mut &str) -> Result<String, Fault> {
    let is_letter = |c: char| c.is_alphabetic() && !"πΣΠᵢⱼ".contains(c);
    let word = (
        one_of(is_letter),
        take_while(0.., |c: char| {
            is_letter(c) || c.is_ascii_digit() || c == '_'
        }),
    );
    let capital = terminated(
        'Π',
        not(one_of(|c: char| c.is_alphabetic() || "(_".contains(c))),
    );
    let pi = alt(('π', capital)).value("pi");
    alt((pi, '∞'.value("inf"), word.take()))
        .map(str::to_lowercase)
        .parse_next(input)
}
