"""The shear centre, J and Cw from sectionproperties, and twist along a beam."""
