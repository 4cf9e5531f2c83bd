/** Known fields from files: NetCDF, classic or 4, and .npy, carried onto the grid of a problem. */
package dev.lobatto.io.data;
