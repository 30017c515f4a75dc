"""Names for the array types that cross the package's boundaries."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Points: TypeAlias = NDArray[np.complex128]  # vectors in a plane
Flags: TypeAlias = NDArray[np.bool_]
