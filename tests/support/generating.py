"""A second roll-back, by brute force, that shares nothing with `cupcut profile`."""
import numpy


def turned(edge, stations, pitch_radius, pitch_line, height=lambda radius: 0, step=0.02):
    """The radius that an edge (rows of y2, z2) leaves at each z of `stations`.

    The cutter is set down every `step` mm. `height` is the rake face's, at a radius of the cutter.
    """
    y2, z2 = edge[:, 0], edge[:, 1]
    centre = pitch_line + pitch_radius
    least = numpy.full(len(stations), numpy.inf)
    for travel in numpy.arange(min(stations) - 5, max(stations) + 5, step):
        sine, cosine = numpy.sin(travel / pitch_radius), numpy.cos(travel / pitch_radius)
        along, down = travel + y2 * cosine - z2 * sine, y2 * sine + z2 * cosine
        near = down > 0.85 * down.max()  # the side that faces the part, where `along` only rises
        depth = numpy.interp(stations, along[near], down[near], left=0, right=0)
        reached = numpy.hypot(centre - depth, height(numpy.hypot(stations - travel, depth)))
        least = numpy.minimum(least, reached)
    return least
