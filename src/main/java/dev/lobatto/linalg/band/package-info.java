/** Almost banded matrices, many of one shape at a time, with one matrix in each vector lane. */
package dev.lobatto.linalg.band;
