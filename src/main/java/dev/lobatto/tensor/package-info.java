/** Linear maps along one axis of a row-major array, applied in place, tile by tile, on several threads. */
package dev.lobatto.tensor;
