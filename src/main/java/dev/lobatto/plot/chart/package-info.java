/** Draws figures. Nothing outside this package touches fonts, so nothing else fails without them. */
package dev.lobatto.plot.chart;
