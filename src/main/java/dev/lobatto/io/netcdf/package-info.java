/** The classic NetCDF formats, as Unidata's file format specification defines them. */
package dev.lobatto.io.netcdf;
