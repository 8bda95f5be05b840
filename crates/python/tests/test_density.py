"""`swarmlab.density`."""

import numpy as np
import pytest
import swarmlab

SMALL = {"dim": 1, "alpha": 2, "steps": 3, "init_mean": 4, "init_std": 2}


def test_a_callable_has_the_closed_form_and_a_density_to_plot():
    law = swarmlab.density(objective=lambda x: (x**2).sum(axis=1), **SMALL)
    assert law["consensus"].shape == law["mean"].shape == (4, 1)
    assert abs(law["consensus"][0, 0] - 4 / 17) <= law["error"]["consensus"]
    assert np.isnan(law["mean_square_error"]).all()
    for mean, step in zip(law["mean"][:, 0], law["density"], strict=True):
        # The trapezoid rule on the places that are given.
        terms = step["x"] * step["values"]
        assert np.diff(step["x"]) @ (terms[1:] + terms[:-1]) / 2 == pytest.approx(mean, abs=0.03)


def test_refusals_warnings_and_exceptions_reach_the_caller():
    with pytest.raises(ValueError, match="factorize"):
        swarmlab.density(objective=lambda x: x.sum(axis=1), dim=2, noise="anisotropic")
    with pytest.raises(ValueError, match="tolerance"):
        swarmlab.density(tolerance=0, **SMALL)
    with pytest.warns(swarmlab.SwarmWarning, match="null"):
        swarmlab.density(objective="-10*x^2", **SMALL)
    with pytest.raises(ZeroDivisionError):
        swarmlab.density(objective=lambda x: 1 / 0, **SMALL)
