/** Dense linear algebra on row-major arrays. Small factorisations and products run in Java, the rest in LAPACK. */
package dev.lobatto.linalg.dense;
