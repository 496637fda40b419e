"""The benchmark's problem, in mm and N. The section is L150x90x10 with radii 12 and 6."""

E = 200e3
SPAN = 3000.0
q = -2.0
P, X = -5000.0, 1100.0  # one point load in each span, X from its start
AXLES = [(0.0, -2000.0), (600.0, -5000.0), (1500.0, -5000.0)]
