/** The method where no axis has walls: a small matrix for each mode. */
package dev.lobatto.discrete.diagonal;
