/** The size of each unknown and of the terms of each equation, against which errors and misses are measured. */
package dev.lobatto.discrete.scale;
