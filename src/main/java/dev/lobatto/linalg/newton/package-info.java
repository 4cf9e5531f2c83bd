/** Newton's method, for any system of equations that can solve with its own Jacobian. */
package dev.lobatto.linalg.newton;
