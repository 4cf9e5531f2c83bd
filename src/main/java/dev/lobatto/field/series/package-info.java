/** Coefficients on a product of axes, and the transforms between them and values. Not exported. */
package dev.lobatto.field.series;
