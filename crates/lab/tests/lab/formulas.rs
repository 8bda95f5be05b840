//! Formulas as the values of keys.

use super::*;
use serde_json::json;
use std::f64::consts::PI;

#[test]
fn any_number_may_be_a_constant_formula() {
    let keys = scenario(
        "dim=1+1 upper=pi lower=-2pi,none minimizer=pi,2.275 sigma=1/sqrt(3) steps=2^5 \
         radii=[pow(2,-1),e^0] alpha=1/0 gamma=max(0.1,0.5)",
    )
    .to_json();
    for (key, want) in [
        ("upper", json!(PI)),
        ("lower", json!([-2.0 * PI, "-inf"])),
        ("minimizer", json!([PI, 2.275])),
        ("sigma", json!(1.0 / 3f64.sqrt())),
        ("steps", json!(32)),
        ("radii", json!([0.5, 1.0])),
        ("alpha", json!("inf")),
        ("gamma", json!(0.5)),
    ] {
        assert_eq!(keys[key], want, "{key}");
    }
    for (key, text, says) in [
        ("sigma", "1/0", "finite"),
        ("alpha", "0/0", "finite"),
        ("sigma", "1/sqrt(d)", "unknown name 'd'"),
        ("sigma", "1/2pi", "a/(b*c)"),
        ("sigma", "0,5", "decimal point"),
        ("steps", "pi", "whole number"),
    ] {
        let error = Scenario::default().with(key, text).unwrap_err().to_string();
        assert!(error.contains(says), "{error}");
    }
}

#[test]
fn a_shortened_sum_with_a_bare_x_is_warned_of() {
    let warnings = |text: &str| scenario(&format!("dim=6 objective={text}")).warnings();
    let [trid] = &warnings("sum((x-1)^2-x[i]*x[i-1])")[..] else {
        panic!("one warning is due");
    };
    assert!(trid.contains("only over i = 2 to 6"), "{trid}");
    let shifted = scenario("dim=6 steps=1 objective=sum(x^2)-sum(x[i]*x[i+1])");
    let summary = run(&shifted).summary();
    assert!(summary.contains("column 10 of the objective runs over i = 1 to 5"));
    assert!(warnings("sum((x-1)^2)-sum(x[i]*x[i-1])").is_empty());
    assert!(warnings("sum(100*(x[i+1]-x[i]^2)^2+(1-x[i])^2)").is_empty());
}
