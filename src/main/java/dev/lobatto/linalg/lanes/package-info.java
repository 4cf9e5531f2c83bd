/** Gaussian elimination of several matrices at once, one in each vector lane. */
package dev.lobatto.linalg.lanes;
