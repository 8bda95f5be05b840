//! Each function of a formula, under each of its names, against values from Python's `math`.

use crate::value;
use sim::Formula;

const X: [f64; 3] = [0.7, -2.5, 2.5];

/// The names of a function, its arguments, and its value at [`X`].
const CALLS: &[(&str, &str, f64)] = &[
    ("sum", "x", 0.7),
    ("mean", "x + 0.2", 1.3 / 3.0),
    ("prod", "x", -4.375),
    ("norm", "x - 0.7", 3.671511950137164),
    ("min minimum amin", "x", -2.5),
    ("min minimum amin", "x1, x3", 0.7),
    ("max maximum amax", "x", 2.5),
    ("max maximum amax", "x1, x2", 0.7),
    ("if where", "x1 > 0, x2, x3", -2.5),
    ("if where", "x1 < 0, x2, x3", 2.5),
    ("not", "x1 < 0", 1.0),
    ("not", "x2", 0.0),
    ("pow power", "x3, x1", 1.8991444823309347),
    ("square", "x2", 6.25),
    ("abs fabs absolute", "x2", 2.5),
    ("abs fabs absolute", "x1", 0.7),
    ("sqrt", "x1", 0.8366600265340756),
    ("exp", "x1", 2.0137527074704766),
    ("log ln", "x1", -0.35667494393873245),
    ("sin", "x1", 0.644217687237691),
    ("cos", "x1", 0.7648421872844885),
    ("log2", "x1", -0.5145731728297583),
    ("log10", "x1", -0.1549019599857432),
    ("log1p", "x1", 0.5306282510621704),
    ("expm1", "x1", 1.0137527074704764),
    ("tan", "x1", 0.8422883804630794),
    ("asin arcsin", "x1", 0.775397496610753),
    ("acos arccos", "x1", 0.7953988301841436),
    ("atan arctan", "x1", 0.6107259643892086),
    ("sinh", "x1", 0.7585837018395334),
    ("cosh", "x1", 1.255169005630943),
    ("tanh", "x1", 0.6043677771171636),
    ("floor", "x2", -3.0),
    ("floor", "x1", 0.0),
    ("ceil", "x2", -2.0),
    ("ceil", "x1", 1.0),
    // A half goes away from 0, as in C and MATLAB.
    ("round", "x2", -3.0),
    ("round", "x3", 3.0),
    ("round", "x1/2", 0.0),
    ("sign", "x1", 1.0),
    ("sign", "x2", -1.0),
    ("sign", "x2 + x3", 0.0),
];

#[test]
fn each_function_has_its_value() {
    for (names, arguments, want) in CALLS {
        for name in names.split(' ') {
            let call = format!("{name}({arguments})");
            let got = value(&call, &X);
            let rounding = 8.0 * f64::EPSILON * want.abs();
            assert!((got - want).abs() <= rounding, "{call} = {got}");
        }
    }
}

#[test]
fn no_function_is_left_out() {
    let refusal = Formula::new("qqqqqq(x1)", 1, None).err().unwrap();
    let refusal = refusal.to_string();
    let (_, offered) = refusal.split_once("choose from ").unwrap();
    for name in offered.split(", ") {
        let has_it = |names: &str| names.split(' ').any(|known| known == name);
        let is_called = CALLS.iter().any(|(names, ..)| has_it(names));
        assert!(is_called, "add {name} to CALLS");
    }
}
