//! The grammar of formulas.

use super::Fault;
use super::program::Binary;
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, opt, preceded};
use winnow::error::ParserError;
use winnow::prelude::*;
use winnow::token::{one_of, take_while};

const LONGEST: usize = 100_000;
const DEEPEST: usize = 100;

/// A piece of a formula, with its place as in [`Fault`].
#[derive(Debug)]
pub(super) struct Node {
    pub rest: usize,
    pub kind: Kind,
}

#[derive(Debug)]
pub(super) enum Kind {
    Number(f64),
    Name(String),
    /// `x[index]`.
    Coordinate(Box<Node>),
    Call(String, Vec<Node>),
    Negation(Box<Node>),
    /// Operations from left to right. A long sum is one node, so only nesting makes the tree deep.
    Chain(Box<Node>, Vec<(Binary, Node)>),
}

impl ParserError<&str> for Fault {
    type Inner = Self;

    fn from_input(input: &&str) -> Self {
        Self::new(input.len(), "expected a number, a name or '('")
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

pub(super) fn parse(text: &str) -> Result<Node, Fault> {
    if text.len() > LONGEST {
        return Err(Fault::new(
            text.len(),
            format!("it is {} bytes long; the limit is {LONGEST}", text.len()),
        ));
    }
    let input = &mut &*text;
    let tree = sum(input, 0)?;
    *input = input.trim_start();
    match input.chars().next() {
        None => Ok(tree),
        Some(found) => Err(unexpected(input, found, "an operator such as '*'")),
    }
}

fn unexpected(input: &str, found: char, wanted: &str) -> Fault {
    let hint = if found == ',' { " (decimals take a point, as in 0.5)" } else { "" };
    Fault::new(input.len(), format!("expected {wanted}, found {found:?}{hint}"))
}

/// Skips white space, then takes `token` if it is there.
fn take<'a, T>(input: &mut &'a str, token: impl Parser<&'a str, T, Fault>) -> Result<Option<T>, Fault> {
    *input = input.trim_start();
    opt(token).parse_next(input)
}

fn close(input: &mut &str, bracket: char) -> Result<(), Fault> {
    match (take(input, bracket)?, input.chars().next()) {
        (Some(_), _) => Ok(()),
        (None, Some(found)) => Err(unexpected(input, found, &format!("'{bracket}' or an operator"))),
        (None, None) => Err(Fault::new(0, format!("a closing '{bracket}' is missing"))),
    }
}

fn chain(
    input: &mut &str,
    depth: usize,
    operand: fn(&mut &str, usize) -> Result<Node, Fault>,
    operator: fn(&mut &str) -> Result<Binary, Fault>,
) -> Result<Node, Fault> {
    let (first, mut links) = (operand(input, depth)?, Vec::new());
    while let Some(operation) = take(input, operator)? {
        links.push((operation, operand(input, depth)?));
    }
    Ok(if links.is_empty() {
        first
    } else {
        Node { rest: first.rest, kind: Kind::Chain(Box::new(first), links) }
    })
}

fn sum(input: &mut &str, depth: usize) -> Result<Node, Fault> {
    chain(input, depth, product, |input| {
        alt(('+'.value(Binary::Add), minus.value(Binary::Subtract))).parse_next(input)
    })
}

fn product(input: &mut &str, depth: usize) -> Result<Node, Fault> {
    chain(input, depth, factor, |input| {
        alt(('*'.value(Binary::Multiply), '/'.value(Binary::Divide))).parse_next(input)
    })
}

fn minus(input: &mut &str) -> Result<char, Fault> {
    one_of(['-', '−']).parse_next(input)
}

/// A power binds tighter than a sign, and to the right: `-x^2` is −(x²), and `2^3^2` is 2⁹.
fn factor(input: &mut &str, depth: usize) -> Result<Node, Fault> {
    *input = input.trim_start();
    let rest = input.len();
    if depth > DEEPEST {
        return Err(Fault::new(rest, format!("it is nested more than {DEEPEST} deep; write it flatter")));
    }
    if take(input, minus)?.is_some() {
        return Ok(Node { rest, kind: Kind::Negation(Box::new(factor(input, depth + 1)?)) });
    }
    if take(input, '+')?.is_some() {
        return factor(input, depth + 1);
    }
    let base = atom(input, depth + 1)?;
    if take(input, alt(("^", "**")))?.is_none() {
        return Ok(base);
    }
    Ok(Node { rest, kind: Kind::Chain(Box::new(base), vec![(Binary::Power, factor(input, depth + 1)?)]) })
}

fn atom(input: &mut &str, depth: usize) -> Result<Node, Fault> {
    let rest = input.len();
    if take(input, '(')?.is_some() {
        let inner = sum(input, depth)?;
        return close(input, ')').map(|()| inner);
    }
    let mantissa = alt(((digit1, opt(preceded('.', digit0))).void(), ('.', digit1).void()));
    let exponent = opt((one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1));
    if let Some(number) = take(input, (mantissa, exponent).take().parse_to())? {
        return Ok(Node { rest, kind: Kind::Number(number) });
    }
    let name = take_while(1.., |c: char| c.is_alphanumeric() || c == '_').parse_next(input)?.to_lowercase();
    let kind = if name == "x" && take(input, '[')?.is_some() {
        let index = sum(input, depth)?;
        close(input, ']')?;
        Kind::Coordinate(Box::new(index))
    } else if take(input, '(')?.is_some() {
        let mut arguments = vec![sum(input, depth)?];
        while take(input, ',')?.is_some() {
            arguments.push(sum(input, depth)?);
        }
        close(input, ')')?;
        Kind::Call(name, arguments)
    } else {
        Kind::Name(name)
    };
    Ok(Node { rest, kind })
}
