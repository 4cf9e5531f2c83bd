/** Coordinate systems: their walls, their metric, and what is regular at a pole. */
package dev.lobatto.model.geometry;
