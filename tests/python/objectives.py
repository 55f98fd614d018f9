"""Functions with known minima. Each returns the value and a gradient."""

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
