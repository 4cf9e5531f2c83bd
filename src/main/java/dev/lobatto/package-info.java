/** The entry point: {@link dev.lobatto.Lobatto} turns a problem and a job into a plan. */
package dev.lobatto;
