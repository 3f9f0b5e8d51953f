"""The study of Suginome et al.: clamped rectangles of the AIJ thickness, with the least steel that serves."""

import math
from itertools import product

from ifcslab import Settings, check_panel

SPANS = (3600, 4500, 5400, 6300, 7200)
RATIOS = (1, 1.2, 1.4, 1.6, 1.8, 2)
LIVE_KN_M2 = {"dwelling": 1.8, "office": 2.9}
FINISH_KN_M2 = 1.0


def aij_thickness(span, ratio, live, step=1):
    exact = 0.02 * (ratio - 0.7) / (ratio - 0.6) * (1 + (live + FINISH_KN_M2) / 10 + span / 10000) * span
    return math.ceil(exact / step) * step


def study(ratios=RATIOS, step=1, **long_term):
    """The span and the result of each rectangle, with its thickness rounded up to ``step``."""
    for span, ratio, live in product(SPANS, ratios, LIVE_KN_M2.values()):
        points = [(0, 0), (span, 0), (span, span * ratio), (0, span * ratio)]
        settings = Settings(loads={"live_kn_m2": live, "finish_kn_m2": FINISH_KN_M2}, long_term=long_term)
        thickness = aij_thickness(span, ratio, live, step)
        yield span, check_panel(points, "CCCC", thickness, settings, long_term=True)
