"""Turn an angle until a vertical load moves it least."""

import unsymbend as ub

angle = ub.catalogue("L150x90x10", material=ub.Material(E=200e3))


def deflection(degrees):
    beam = ub.Beam(3000, angle.rotated(degrees), [ub.Pin(0), ub.Roller(3000)])
    return ub.solve(beam, [ub.DistributedLoad(qz=-2)]).deflection.max.value


best = min(range(-90, 90), key=deflection)
print(f"Upright: {deflection(0):.2f} mm. Turned by {best} degrees: {deflection(best):.2f} mm.")
