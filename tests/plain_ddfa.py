"""Dynamic DFA as the method describes it, one segment at a time: the twin that the fast one must equal."""

import math

import numpy as np


def fluctuation(segment, size):
    """Root mean square about a line, over the boxes of `size` at every start in the cumulated segment."""
    boxes = np.lib.stride_tricks.sliding_window_view(np.cumsum(segment - segment.mean()), size).T
    steps = np.arange(size) - (size - 1) / 2
    lines = boxes.mean(axis=0) + np.outer(steps, steps @ boxes / (steps @ steps))
    return math.sqrt(np.mean((boxes - lines) ** 2))


def plain_alpha(values, scale, first, boxes=5):
    segment = values[first : first + boxes * scale]
    below, at, above = (math.log(fluctuation(segment, size)) for size in (scale - 1, scale, scale + 1))
    down, up = math.log(scale) - math.log(scale - 1), math.log(scale + 1) - math.log(scale)
    return (down**2 * above + (up**2 - down**2) * at - up**2 * below) / (down * up * (up + down))


def plain_range_alpha(values, low, high, first, boxes=5):
    sizes = np.arange(low, high + 1)
    window = values[first : first + boxes * high]
    return np.polyfit(np.log(sizes), np.log([fluctuation(window, size) for size in sizes]), 1)[0]
