/** One axis as the engine sees it: grids, transforms and banded operators. Not exported. */
package dev.lobatto.basis.axis;
