/** What follows from the form of the equations alone: where conditions go, symmetries and free constants. */
package dev.lobatto.structure;
