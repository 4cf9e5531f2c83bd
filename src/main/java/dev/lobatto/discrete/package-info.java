/** The table of linear methods, and the operators that jobs get from it. */
package dev.lobatto.discrete;
