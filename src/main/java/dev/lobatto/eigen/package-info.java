/** The eigenvalue job: shift and invert, at two resolutions. Not exported. */
package dev.lobatto.eigen;
