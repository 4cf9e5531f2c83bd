/** Functions on a product of axes. */
package dev.lobatto.field;
