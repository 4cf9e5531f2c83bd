/** A problem with its names resolved: real unknowns, and equations and conditions as expressions. Not exported. */
package dev.lobatto.model;
