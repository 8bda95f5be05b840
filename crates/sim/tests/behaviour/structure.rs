//! What a formula tells of itself, against its values: its enclosure, its terms and its symmetry.

use crate::seeded;
use proptest::prelude::*;
use proptest::sample::select;
use sim::{Benchmark, Bottom, Bounds, Formula, Interval, Objective, Settings, Simulation};

const FUNCTIONS: [&str; 22] = [
    "abs", "sqrt", "exp", "log", "sin", "cos", "log2", "log10", "log1p", "expm1", "tan", "asin",
    "acos", "atan", "sinh", "cosh", "tanh", "floor", "ceil", "round", "sign", "not",
];
const OPERATORS: [&str; 13] = [
    "+", "-", "*", "/", "^", "<", "<=", "==", "!=", ">=", ">", "and", "or",
];

/// Formulas with every operation, over these `leaves`.
fn formulas(leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    let numbers = select(&["1", "2", "3", "0.5", "(-1)", "(-2.5)", "0.3", "40"][..]);
    let leaf = prop_oneof![2 => select(leaves), 1 => numbers].prop_map(String::from);
    leaf.prop_recursive(4, 12, 3, |part| {
        let two = || (part.clone(), part.clone());
        let exponents = select(&["2", "3", "4", "(-1)", "(-2)", "0", "1.5", "17"][..]);
        prop_oneof![
            4 => (select(&FUNCTIONS[..]), part.clone()).prop_map(|(f, a)| format!("({f}({a}))")),
            3 => (select(&OPERATORS[..4]), two()).prop_map(|(f, (a, b))| format!("({a} {f} {b})")),
            2 => (select(&OPERATORS[..]), two()).prop_map(|(f, (a, b))| format!("({a} {f} {b})")),
            1 => (exponents, part.clone()).prop_map(|(n, a)| format!("({a}^{n})")),
            1 => (select(&["min", "max"][..]), two()).prop_map(|(f, (a, b))| format!("{f}({a}, {b})")),
            1 => (part.clone(), two()).prop_map(|(c, (a, b))| format!("if({c}, {a}, {b})")),
        ]
    })
}

fn formula(text: &str, dim: usize) -> Formula {
    Formula::new(text, dim, None).unwrap_or_else(|error| panic!("{text}: {error}"))
}

proptest! {
    #![proptest_config(seeded(20_000))]

    /// A chord is known only as well as the values at its ends, whose own enclosures tell how well.
    #[test]
    fn an_enclosure_holds_the_values_and_the_chords(
        text in formulas(&["x"]),
        low in -6.0..6.0f64,
        decades in -6.0..1.0f64,
    ) {
        let formula = formula(&text, 1);
        let width = libm::pow(10.0, decades);
        let places = [0.0, 0.07, 0.3, 0.5, 0.61, 0.9, 1.0].map(|share| low + share * width);
        let enclosure = formula.enclosure(&[Interval::new(low, places[6])]);
        for x in places {
            let value = formula.value(&[x]);
            prop_assert!(value.is_nan() || enclosure.values.contains(value), "{x}: {value}, {enclosure:?}");
        }
        for ends in places.windows(2).filter(|_| !enclosure.has_gaps) {
            let [a, b] = [0, 1].map(|k| formula.enclosure(&[Interval::new(ends[k], ends[k])]).values);
            let chord = (b - a) / Interval::new(ends[1] - ends[0], ends[1] - ends[0]);
            let is_apart = chord.high < enclosure.slopes.low || chord.low > enclosure.slopes.high;
            let is_finite = [a.low, a.high, b.low, b.high].iter().all(|end| end.abs() < 1e300);
            prop_assert!(!(is_finite && is_apart), "{chord:?}, {enclosure:?}");
        }
    }

    #[test]
    fn an_enclosure_of_a_box_holds_its_values(
        text in formulas(&["x1", "x2"]),
        corner in prop::array::uniform2(-6.0..6.0f64),
        decades in prop::array::uniform2(-6.0..1.0f64),
        shares in prop::array::uniform2(0.0..1.0f64),
    ) {
        let formula = formula(&text, 2);
        let at = |k: usize, share: f64| corner[k] + share * libm::pow(10.0, decades[k]);
        let enclosure = formula.enclosure(&[0, 1].map(|k| Interval::new(at(k, 0.0), at(k, 1.0))));
        let value = formula.value(&[0, 1].map(|k| at(k, shares[k])));
        prop_assert!(value.is_nan() || enclosure.values.contains(value), "{value}, {enclosure:?}");
    }

    /// The places are multiples of 1/64, so that mirroring them is exact.
    #[test]
    fn a_formula_that_is_called_even_is_even(
        text in formulas(&["(x1 - 1.5)", "x2", "x1", "(3 - 2*x1)", "abs(x2)"]),
        y in prop::array::uniform2((1..300).prop_map(|k| f64::from(k) / 64.0)),
    ) {
        let formula = formula(&text, 2);
        let [a, b] = [1.0, -1.0].map(|side| formula.value(&[1.5 + side * y[0], side * y[1]]));
        let differs = (a - b).abs() > 1e-9 * a.abs().max(1.0);
        prop_assert!(!(formula.is_even_about(&[1.5, 0.0]) && differs), "{a}, {b}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// The search is to within 1/α. Rounding may move a value by a share of its size.
    #[test]
    fn no_value_lies_below_the_bound_of_the_bottom(text in formulas(&["x1", "x2"])) {
        let (lower, upper) = (vec![-3.0], vec![4.0]);
        let settings = Settings { dim: 2, alpha: 2.0, bounds: Some(Bounds { lower, upper }), ..Settings::default() };
        let simulation = Simulation::new(settings, formula(&text, 2)).unwrap();
        if let Ok(Some(Bottom { bound, .. })) = simulation.bottom() {
            let places = |k: i32| [k / 40, k % 40].map(|index| -2.9713 + 0.1747 * f64::from(index));
            let values = simulation.values_at(&Vec::from_iter((0..1600).flat_map(places)));
            let is_below = |value: &f64| value + 1e-12 * value.abs() < bound - 0.5;
            prop_assert_eq!(values.into_iter().find(is_below), None, "{}", bound);
        }
    }
}

/// Otherwise the whole line would pass the tests of enclosures.
#[test]
fn an_enclosure_of_a_short_interval_is_narrow() {
    for name in FUNCTIONS {
        let formula = formula(&format!("({name}(x))*x/(1 + x^3) + 2^x"), 1);
        let enclosure = formula.enclosure(&[Interval::new(0.3, 0.300001)]);
        for Interval { low, high } in [enclosure.values, enclosure.slopes] {
            assert!(low <= high && high - low < 1e-3, "{name}: {enclosure:?}");
        }
    }
}

#[test]
fn usual_symmetries_are_seen_and_near_ones_are_not() {
    for (text, is_even) in [
        ("sum((x-2)^2 - 10*cos(2*pi*(x-2)))", true),
        ("(x1-2)*sin(x2-2) + cosh(2*x1-4) + max(abs(x-2))", true),
        ("sum(x^2)", false),
        ("sum((x-2)^2) + 1e-30*(x1-2)^3", false),
        ("min(sum((x-2)^2), 20*sum((x-1.5)^2) - 1)", false),
    ] {
        assert_eq!(
            formula(text, 2).is_even_about(&[2.0, 2.0]),
            is_even,
            "{text}"
        );
    }
}

#[test]
fn the_terms_of_a_built_in_add_up_to_it_and_its_symmetry_is_true() {
    for &(name, benchmark) in Benchmark::NAMED {
        for centre in [&[-0.7][..], &[1e-9, 2.0, 1e-9]] {
            let builtin = benchmark.at(centre.into());
            let point = |side: f64| -> Vec<f64> {
                let offsets = centre.iter().zip([0.37, -4.1, 1.9]);
                offsets.map(|(x, y)| x + side * y).collect()
            };
            let [value, mirrored] = [1.0, -1.0].map(|side| builtin.value(&point(side)));
            let agrees = |other: f64| (other / value - 1.0).abs() < 1e-13;
            assert_eq!(builtin.is_even_about(centre), agrees(mirrored), "{name}");
            assert!(!builtin.is_even_about(&point(1.0)));
            let Some(terms) = builtin.terms(centre.len()) else {
                assert!(centre.len() > 1, "{name}");
                continue;
            };
            let pairs = terms.of_coordinate.iter().zip(point(1.0));
            assert!(
                agrees(pairs.map(|(&k, x)| terms.distinct[k].value(&[x])).sum()),
                "{name}"
            );
        }
    }
}
