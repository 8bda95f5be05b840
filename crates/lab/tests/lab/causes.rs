//! A diagnosis names each fault whose sign is there, and no other.

use super::*;

/// This swarm's window reaches from 0.222 to 0.409.
const SWARM: &str = "N=40 steps=300 sigma=0.3 objective=sum((x-3)^2)";
const SHARP: &str = "alpha=inf sigma0=0";

/// The usual swarm, with these `keys` in place of its own.
fn changed(keys: &str) -> Scenario {
    let mut scenario = scenario(SWARM);
    for pair in keys.split_whitespace() {
        let (key, value) = pair.split_once('=').unwrap();
        scenario = scenario.with(key, value).unwrap();
    }
    scenario
}

/// The causes' names, or `None` without a diagnosis.
fn causes(scenario: &Scenario) -> Option<String> {
    let outcome = run(scenario);
    let name = |cause| format!("{cause:?}").split('(').next().unwrap().to_owned();
    let names: Vec<String> = outcome.diagnosis()?.causes.iter().map(name).collect();
    Some(names.join(" "))
}

#[track_caller]
fn assert_causes(cases: &[(&str, Option<&str>)], prepare: fn(Scenario) -> Scenario) {
    let mut wrong = Vec::new();
    for (keys, want) in cases {
        let got = causes(&prepare(changed(&keys.replace("SHARP", SHARP))));
        if got.as_deref() != *want {
            wrong.push(format!("{keys} gives {got:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn weights_and_floors() {
    let weak = |keys: &str| format!("objective=1e-6*sum((x-3)^2) {keys}");
    let cases = [
        (&weak("")[..], Some("WeakWeights")),
        (&weak("alpha_max=99"), Some("WeakWeights")),
        (&weak("sigma=0.1"), Some("WeakWeights BelowWindow")),
        // 5 % of the minimizer is 0.15.
        (&weak("sigma0=0.14"), Some("WeakWeights")),
        (&weak("sigma0=0.16"), Some("WeakWeights NoiseFloor")),
        ("sigma0=5 alpha=inf", Some("NoiseFloor")),
        ("alpha=0 sigma0=0", Some("NoGuide")),
        // The equal weights of a start that is one point are no sign.
        (&weak("init_std=0"), Some("")),
        ("init_std=0 SHARP", Some("PointStart")),
        ("init_std=0 init_velocity_std=1 steps=3 SHARP", Some("")),
    ];
    assert_causes(&cases, |scenario| scenario);
}

#[test]
fn levels_steps_and_units() {
    let cases = [
        ("SHARP", None),
        ("SHARP steps=3", Some("")),
        ("SHARP sigma=0.1 init_mean=50", Some("BelowWindow")),
        ("SHARP sigma=0.6", Some("AboveWindow")),
        ("SHARP lambda=3", Some("UnstableSteps")),
        ("SHARP lambda=0", Some("UnstableSteps")),
        // It ends too far out for this radius, but in the right well.
        (
            "objective=sphere minimizer=3 sigma0=0 success_radius=1e-9",
            Some(""),
        ),
        ("SHARP particles=1", Some("NoGuide")),
        ("SHARP steps=3 init_std=1,1,1,1,99", Some("")),
        ("SHARP steps=3 init_std=1,1,1,1,101", Some("UnequalUnits")),
        (
            "SHARP steps=3 init_std=1,1,1,1,101 noise=anisotropic sigma=0.7",
            Some(""),
        ),
        (
            "SHARP objective=rastrigin init_mean=3 init_std=0.01",
            Some("LocalMinimum"),
        ),
        (
            "SHARP objective=rastrigin init_mean=3 init_std=0.01 runs=2 lower=1",
            None,
        ),
    ];
    assert_causes(&cases, |scenario| scenario);
}

#[test]
fn a_swarm_is_dead_only_on_a_face_that_leaves_it_no_noise() {
    // Every particle starts on the bound, and one step does not bring it to the minimum.
    for (keys, is_dead) in [
        ("SHARP noise=anisotropic", true),
        (
            "SHARP noise=anisotropic lower=-9 upper=0 objective=sum((x+3)^2)",
            true,
        ),
        ("system=classical", true),
        ("SHARP dim=1", true),
        ("SHARP", false),
        ("noise=anisotropic sigma=0", false),
        ("SHARP noise=anisotropic boundary=reflect", false),
        ("SHARP noise=anisotropic init_mean=1", false),
    ] {
        let keys = format!("steps=1 init_mean=0 init_std=0 lower=0 {keys}");
        let found = causes(&changed(&keys.replace("SHARP", SHARP))).unwrap_or_default();
        assert_eq!(found.contains("DeadOnFace"), is_dead, "{keys}: {found}");
    }
}

#[test]
fn without_a_search() {
    let cases = [
        ("SHARP runs=5", None),
        ("alpha=1e-6 sigma0=0", Some("WeakWeights")),
        ("SHARP runs=5 steps=3", Some("RunsDisagree")),
        ("SHARP init_std=1,1,1,1,99", None),
        ("SHARP init_std=1,1,1,1,101", Some("UnequalUnits")),
    ];
    assert_causes(&cases, |scenario| {
        scenario.with_objective(|x| x.iter().map(|x| (x - 3.0).powi(2)).sum())
    });
}

#[test]
fn a_key_that_takes_effect_is_not_called_idle() {
    for keys in [
        "sigma=0.3 alpha=3 init_std=1 success_radius=1",
        "system=classical c1=1",
        "system=mean-field proxy_particles=99",
        "memory=true lambda_memory=0.1",
        "init=uniform init_low=-1 init_high=1",
        "lower=-1 boundary=reflect",
        "upper=1 boundary=reflect",
        "success=value success_value=1",
    ] {
        assert_eq!(scenario(keys).warnings(), [""; 0], "{keys}");
    }
    let idle = scenario("system=classical lambda_memory=1").warnings();
    assert!(idle[0].contains("system = \"classical\""));
}
