/** A problem at one resolution, as operators on vectors of coefficients. Not exported. */
package dev.lobatto.discrete;
