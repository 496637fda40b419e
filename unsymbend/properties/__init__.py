"""What a cross-section's geometry gives: moments of area, principal axes, moduli and the kern."""
