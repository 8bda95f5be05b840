//! Conditions, infinity, shortened sums and constants in formulas.

use crate::value;
use sim::Formula;

fn refusal(text: &str) -> String {
    Formula::new(text, 3, None).expect_err(text).to_string()
}

#[test]
fn every_spelling_has_the_truth_table() {
    for (a, b) in [(false, false), (false, true), (true, false), (true, true)] {
        let x = [a, b].map(|holds| if holds { 2.5 } else { -1.0 });
        let check = |text: &str, want: bool| assert_eq!(value(text, &x), f64::from(want), "{text}");
        for and in ["and", "AND", "&", "&&", "∧"] {
            check(&format!("x1 > 0 {and} x2 > 0"), a && b);
            check(&format!("(x1 + 1){and}(x2 + 1)"), a && b);
        }
        for or in ["or", "|", "||", "∨"] {
            check(&format!("x1 > 0 {or} x2 > 0 {or} x2 > 9"), a || b);
            check(&format!("(x1 + 1){or}(x2 + 1)"), a || b);
        }
        for not in ["not", "!", "~", "¬"] {
            check(&format!("{not}(x1 > 0)"), !a);
            check(&format!("1*{not}(x1 + 1)"), !a);
        }
        check("x1 > 0 or x2 > 0 and 0", a);
        check("not x1 > 0 and x2 > 0", !a && b);
        check("!x1 > -1", true);
    }
}

/// Stored formulas are older than these words.
#[test]
fn the_words_still_serve_as_an_index() {
    for word in ["inf", "not", "and", "or"] {
        let text = format!("sum({word}*x[{word}], {word}, 1, d)");
        assert_eq!(value(&text, &[5.0, 7.0]), 19.0, "{text}");
        let nested = format!("sum(sum({word}*x[j], j, 1, d), {word}, 1, d)");
        assert_eq!(value(&nested, &[5.0, 7.0]), 36.0, "{nested}");
    }
}

#[test]
fn a_condition_that_cannot_matter_may_be_undefined() {
    let x = [-1.0, 2.0, 3.0];
    assert_eq!(value("x1 > 0 and log(x1) < 1", &x), 0.0);
    assert_eq!(value("x1 < 0 or log(x1) < 1", &x), 1.0);
    assert!(value("x1 < 0 and log(x1) < 1", &x).is_nan());
    assert!(value("not log(x1)", &x).is_nan());
    assert_eq!(value("sum(i == d or x[i+1] > 0)", &x), 3.0);
    assert_eq!(value(&("x2".to_owned() + &"&x3".repeat(30_000)), &x), 1.0);
}

#[test]
fn what_only_looks_like_a_condition_is_refused() {
    for text in ["2|x1|", "2|x1| + 1", "2||x1|| - 1", "x2 > 2|x1| + 1"] {
        assert!(refusal(text).contains("abs(a)"), "{text}");
    }
    assert!(refusal("not(x1 > 0)*5").contains("(not a)*b"));
    assert!(refusal("x1 and").contains("expected a number"));
    assert!(refusal("or(x1, x2)").contains("between two conditions"));
    assert!(refusal(&"not ".repeat(20_000)).contains("nested"));
}

#[test]
fn infinity_marks_what_is_forbidden() {
    for inf in ["inf", "Inf", "np.inf", "∞"] {
        let text = format!("if(x < 0, {inf}, x)");
        assert_eq!(value(&text, &[-1.0]), f64::INFINITY);
        assert_eq!(value(&text, &[2.0]), 2.0);
    }
}

#[test]
fn a_shortened_sum_tells_its_indices() {
    let told = |text: &str| -> Vec<String> {
        let formula = Formula::new(text, 6, None).unwrap();
        let sums = formula.shortened().iter();
        sums.map(|sum| {
            let (column, is_bare) = (sum.column, sum.has_bare_vector);
            format!("{} {column}: {} {is_bare}", sum.function, sum.kept)
        })
        .collect()
    };
    assert_eq!(told("sum((x-1)^2 - x[i]*x[i-1])"), ["sum 1: 2 to 6 true"]);
    assert_eq!(
        told("sum(x) - prod(x[i]*x[i+1])"),
        ["prod 10: 1 to 5 false"]
    );
    assert_eq!(told("sum(x[i+5] - mean(x))"), ["sum 1: 1 false"]);
    assert_eq!(
        told("sum(if(i == 3, x[i+9], 0))"),
        ["sum 1: 1 to 2, 4 to 6 false"]
    );
    assert!(told("sum(if(i < d, x[i+1], x)) + sum(x, i, 2, d)").is_empty());
}

#[test]
fn a_constant_depends_on_nothing() {
    assert_eq!(Formula::constant("1/sqrt(3)"), Ok(1.0 / 3f64.sqrt()));
    assert_eq!(Formula::constant("sum(j, j, 1, 4)"), Ok(10.0));
    for text in ["x", "x1", "d", "i", ""] {
        assert!(Formula::constant(text).is_err(), "{text}");
    }
}
