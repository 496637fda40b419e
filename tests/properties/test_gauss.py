import numpy as np
import pytest

from unsymbend.properties.gauss import gauss_rule


@pytest.mark.parametrize("points", [2, 16, 20])
def test_it_is_numpys_rule(points):
    np.testing.assert_allclose(
        gauss_rule(points), np.polynomial.legendre.leggauss(points), rtol=0, atol=1e-14
    )
