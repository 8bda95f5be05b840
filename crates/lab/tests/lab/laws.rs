//! The solver's stated error, where grids agree with each other for the wrong reason.

use super::today;
use sim::Law;

#[test]
fn the_stated_error_covers_the_distance_to_a_finer_grid() {
    for keys in [
        // The first grids are all too coarse for the noise, whose tails the weights pick out.
        "objective=x^2/(1+x^2) alpha=9.9 alpha_growth=1.05 inertia=0 dt=0.027 sigma=0.83 \
         init_mean=-3.8 init_std=1.19 steps=11",
        // A fine grid resolves the start's velocities, but not the noise that follows.
        "objective=sqrt(abs(x-0.5)) alpha=4.4 alpha_growth=1.05 inertia=0.6 dt=0.0277 sigma=0.85 \
         init=uniform init_low=-2 init_high=2.4 init_velocity_std=0.92 steps=16",
    ] {
        let scenario = today(&format!("dim=1 lambda=1 sigma0=0 {keys}"));
        let simulation = scenario.simulation().unwrap();
        let law = Law::solve(&simulation, Law::TOLERANCE, &[]).unwrap();
        let finer = Law::with_spacing(&simulation, law.spacing() / 2.0).unwrap();
        for (step, finer) in law.steps().iter().zip(finer.steps()) {
            let (distance, stated) = (step.distance(finer), law.error());
            assert!(distance.consensus <= stated.consensus, "{keys}");
            assert!(distance.moments <= stated.moments, "{keys}");
        }
    }
}
