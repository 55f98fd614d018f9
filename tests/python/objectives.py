"""Functions with known minima. Each returns the value and a gradient."""

import os
import signal

import numpy as np


def kinks(x, centre=None):
    """The sum of i |x_i - centre_i|, with i from 1. By default the centre is 1, 2, ..."""
    weights = np.arange(1.0, x.size + 1)
    gap = x - (weights if centre is None else centre)
    return weights @ np.abs(gap), np.where(gap >= 0, weights, -weights)


def valley(x):
    """5 |y - x^2| + (x - 2)^2, which is 19 at VALLEY_START and 0 at (2, 4)."""
    gap = x[1] - x[0] ** 2
    slope = 5.0 if gap >= 0 else -5.0
    return slope * gap + (x[0] - 2) ** 2, np.array([2 * (x[0] - 2) - 2 * slope * x[0], slope])


VALLEY_START = (-1.0, 3.0)


def on_call(number, action, function=valley):
    """The function, which also runs `action` during one call. Its `calls` lists the points that it was given."""
    def objective(x):
        objective.calls.append(x)
        if len(objective.calls) == number:
            action()
        return function(x)

    objective.calls = []
    return objective


def recording(function):
    return on_call(0, None, function)


def raiser(error):
    def action(*arguments):
        raise error

    return action


def egg_box(x):
    """A well at each point with whole coordinates. The lowest is 0, at (1, -2)."""
    to_well, to_lowest = x - np.round(x), x - [1, -2]
    return np.abs(to_well).sum() + 0.05 * (to_lowest ** 2).sum(), np.copysign(1, to_well) + 0.1 * to_lowest


def value_of(x, function):
    return function(x)[0]


def fails_away_from(x, home, error=None):
    """As `kinks` in the process `home`. Any other raises the error, or without one dies."""
    if os.getpid() == home:
        return kinks(x)
    if error is None:
        os._exit(1)
    raise error


def fails_or_sleeps(x, error=None):
    """Fails as `fails_away_from` does where x[0] is negative. Elsewhere it never returns."""
    if x[0] < 0:
        fails_away_from(x, None, error() if error else None)
    signal.pause()


def outcome(result):
    """What two solves share if they have the same bits."""
    return result.x.tolist(), result.fun, result.jac.tolist(), result.status, result.nit, result.nfev
