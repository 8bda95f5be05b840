//! The functions that a formula may call, under our names and those of NumPy and MATLAB.

use super::hints;
use super::operation::{Binary, Graph, Unary};

#[derive(Clone, Copy)]
pub(super) enum Function {
    OfOne(Unary),
    OfTwo(Binary),
    /// Over the coordinates, or between limits.
    Sum,
    Mean,
    Product,
    Norm,
    /// Of one term over the coordinates, or of several numbers.
    Extreme(Binary),
    If,
}

const FUNCTIONS: [(&[&str], Function); 31] = [
    (&["sum"], Function::Sum),
    (&["mean"], Function::Mean),
    (&["prod"], Function::Product),
    (&["norm"], Function::Norm),
    (&["min", "minimum", "amin"], Function::Extreme(Binary::Min)),
    (&["max", "maximum", "amax"], Function::Extreme(Binary::Max)),
    (&["if", "where"], Function::If),
    (&["not"], Function::OfOne(Unary::Not)),
    (&["pow", "power"], Function::OfTwo(Binary::Power)),
    (&["square"], Function::OfOne(Unary::WholePower(2))),
    (&["abs", "fabs", "absolute"], Function::OfOne(Unary::Abs)),
    (&["sqrt"], Function::OfOne(Unary::Sqrt)),
    (&["exp"], Function::OfOne(Unary::Exp)),
    (&["log", "ln"], Function::OfOne(Unary::Ln)),
    (&["sin"], Function::OfOne(Unary::Sin)),
    (&["cos"], Function::OfOne(Unary::Cos)),
    (&["log2"], scalar(libm::log2, Graph::Plain)),
    (&["log10"], scalar(libm::log10, Graph::Plain)),
    (&["log1p"], scalar(libm::log1p, Graph::Plain)),
    (&["expm1"], scalar(libm::expm1, Graph::Plain)),
    (&["tan"], scalar(libm::tan, Graph::Tangent)),
    (&["asin", "arcsin"], scalar(libm::asin, Graph::Odd)),
    (&["acos", "arccos"], scalar(libm::acos, Graph::Plain)),
    (&["atan", "arctan"], scalar(libm::atan, Graph::Odd)),
    (&["sinh"], scalar(libm::sinh, Graph::Odd)),
    (&["cosh"], scalar(libm::cosh, Graph::Even)),
    (&["tanh"], scalar(libm::tanh, Graph::Odd)),
    (&["floor"], Function::OfOne(Unary::Floor)),
    (&["ceil"], Function::OfOne(Unary::Ceil)),
    (&["round"], scalar(libm::round, Graph::Steps)),
    (
        &["sign"],
        scalar(|x| if x == 0.0 { 0.0 } else { x.signum() }, Graph::Steps),
    ),
];

const fn scalar(function: fn(f64) -> f64, graph: Graph) -> Function {
    Function::OfOne(Unary::Scalar(function, graph))
}

pub(super) fn find(name: &str) -> Option<Function> {
    let (_, function) = FUNCTIONS.iter().find(|(names, _)| names.contains(&name))?;
    Some(*function)
}

/// Why `name` cannot be called with this many arguments.
pub(super) fn refusal(name: &str, arguments: usize) -> String {
    let usage = match find(name) {
        Some(Function::Sum | Function::Mean | Function::Product) => {
            "write sum(x^2) or sum(x[j]^2, j, 1, d)"
        }
        Some(Function::Norm) => {
            "it is the Euclidean norm; for others write sum(abs(x)) or max(abs(x))"
        }
        Some(Function::If) => "write if(condition, value, otherwise)",
        Some(_) => "decimals take a point",
        None => return format!("unknown function '{name}'; {}", suggestion(name)),
    };
    format!("{name} does not take {arguments} arguments ({usage})")
}

/// What to write in place of an unknown function.
fn suggestion(name: &str) -> String {
    if let Some(hint) = hints::for_name(name) {
        return hint.into();
    }
    let known: Vec<&str> = FUNCTIONS.iter().map(|(names, _)| names[0]).collect();
    let distance = |known: &str| strsim::damerau_levenshtein(known, name);
    match known.iter().min_by_key(|known| distance(known)) {
        // A slip of the hand changes at most one letter in three.
        Some(nearest) if 3 * distance(nearest) <= name.len() => {
            format!("the nearest is '{nearest}'")
        }
        _ => format!("choose from {}", known.join(", ")),
    }
}
