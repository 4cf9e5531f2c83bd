/** Tridiagonal and banded solves over many systems at once. Start at {@link dev.lobatto.linalg.BandedMatrix}. */
package dev.lobatto.linalg;
