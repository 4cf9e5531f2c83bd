/** What every linear method is and gives: a pencil of two operators, and solvers for their combinations. */
package dev.lobatto.discrete.pencil;
