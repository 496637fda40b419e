"""The main job from Python, in N and mm."""

import unsymbend as ub

steel = ub.Material(E=200e3)
section = ub.shapes.angle(h=150, b=90, t=10, r_root=12, r_toe=6, material=steel)
beam = ub.Beam(3000, section, supports=[ub.Pin(0), ub.Roller(3000)])
result = ub.solve(beam, [ub.DistributedLoad(qz=-2), ub.PointLoad(1100, Fz=-5e3)])

peak = result.deflection.max
print(f"At x = {peak.x:.0f} mm the beam moves w = {peak.w:.2f} mm and v = {peak.v:.2f} mm.")
print(f"The stress runs from {result.stress.min.value:.1f} to {result.stress.max.value:.1f} MPa.")
