/** The tolerances and the costs that several packages share, each with its reason. */
package dev.lobatto.numerics;
