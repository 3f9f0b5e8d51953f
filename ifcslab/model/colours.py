"""The colour of each status in the overlay and the BCF, from Okabe and Ito's set for colour-blind readers."""

STATUS_COLOURS = {"pass": (86, 180, 233), "review": (240, 228, 66), "fail": (213, 94, 0)}
