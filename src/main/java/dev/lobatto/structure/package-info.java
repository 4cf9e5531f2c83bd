/** What follows from the form of the equations alone: orders, roles, places of conditions and free constants. */
package dev.lobatto.structure;
