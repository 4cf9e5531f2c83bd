/** The method where one axis has walls: an almost banded matrix for each mode of the others. */
package dev.lobatto.discrete.banded;
