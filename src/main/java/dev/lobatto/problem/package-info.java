/** The immutable description of a problem and of a job, and the plans and results that belong to them. */
package dev.lobatto.problem;
